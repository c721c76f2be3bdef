import type { IDataObject } from 'n8n-workflow';

import { deleteProspects, exactEmail, listProspects } from '../../api/prospects';
import { groupBy } from '../../base/collections';
import { Problem } from '../../base/problem';
import { fold, listed } from '../../base/text';
import { show, textOf } from '../../base/values';
import { dryRunSwitch, notice, switchField, textField } from '../../form/fields';
import { readDryRun } from '../../form/storedParameters';
import { sendInBatches } from '../../runner/batches';
import type { Placement } from '../../runner/packer';
import { readBack } from '../../runner/readBack';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { collect } from '../../transport/paging';
import { rowsPerUrl } from '../../transport/url';
import { emailKey, parseEmail } from '../../values/email';
import { parseFlag } from '../../values/scalars';
import { ADDING } from '../blacklist/add.operation';
import { changeEntries } from '../blacklist/changeEntries';
import type { Operation } from '../operation';
import { prospectsChange } from './requests';

interface Person {
	email: string;
	blacklists: boolean;
	dryRun: boolean;
}

/** One person in one account. The agency's own has no client. */
type Place = Person & { clientId?: number; clientName?: string };
type Stored = Array<{ id: number; email: string }>;
type Found = Place & { stored: Stored };

const DELETED = prospectsChange('deleted');
const BLACKLISTS = ['the agency-wide blacklist', "the agency's own blacklist"];
const MOST_NAMED = 20;

const isListed = ({ blacklists, dryRun }: Person): boolean => blacklists && !dryRun;

function placementOf({ clientId, email }: Place): Placement {
	const capacity = rowsPerUrl(exactEmail(email).wire);
	return { target: String(clientId), key: `${clientId}/${emailKey(email)}`, capacity };
}

/** Gives a way to ask which prospects the account has under each of these addresses. */
async function storedAmong(run: Run, batch: Place[]): Promise<(place: Place) => Stored> {
	const terms = batch.map(({ email }) => exactEmail(email));
	const rows = await collect(listProspects(run.client, { clientId: batch[0].clientId, terms }));
	const stored = rows.map(({ id, email }) => ({ id, email: textOf(email) }));
	const byEmail = groupBy(stored, ({ email }) => emailKey(email));
	return ({ email }) => byEmail.get(emailKey(email)) ?? [];
}

async function findEverywhere(run: Run, people: Array<Row<Person>>): Promise<Array<Row<Found>>> {
	const { rows: clients } = await run.remember('companies', () => run.directory.companies());
	const accounts: Array<Omit<Place, keyof Person>> = [
		{},
		...clients.map(({ id, name }) => ({ clientId: id, clientName: name })),
	];
	const places = people.flatMap(({ record: { origin }, value }) =>
		accounts.map((account) => {
			const { clientId, clientName } = account;
			const subject = clientId ? undefined : "the agency's own account";
			const row = run.addRow(
				{ ...origin, part: clientId ?? 'own', subject },
				{ ...value, ...account },
			);
			row.record.about = { company: clientName, email: value.email };
			return row;
		}),
	);
	// Trouble at one client must not keep the person stored at the others.
	run.stopOnlyAtEnd();
	const answered = await sendInBatches<Place, Stored>(run, places, {
		purpose: 'prospect',
		place: placementOf,
		send: (batch) => storedAmong(run, batch),
	});
	const found = await run.map(answered, (value) => ({ ...value, stored: value.answer }));
	for (const { record, value } of found) if (!value.stored.length) record.output = [];
	return found.filter(({ value }) => value.stored.length);
}

/** Lists each spelling that is known, and gives the items for which that has failed. */
async function blacklistAll(
	run: Run,
	people: Array<Row<Person>>,
	found: Array<Row<Found>>,
): Promise<Set<number>> {
	const failed = new Set<number>();
	const stored = found.flatMap(({ value }) => value.stored);
	const known = [...people.map(({ value }) => value), ...stored].map(({ email }) => fold(email));
	const spellings = groupBy([...new Set([...known, ...known.map(emailKey)])], emailKey);
	for (const subject of BLACKLISTS) {
		const list = { type: 'emails' as const, isAgencyWide: subject === BLACKLISTS[0] };
		const rows = people.flatMap(({ record: { origin }, value }) => {
			if (!isListed(value) || failed.has(origin.item)) return [];
			return (spellings.get(emailKey(value.email)) ?? []).map((entry) =>
				run.addRow({ ...origin, part: `${subject} ${entry}`, subject }, { ...list, entry }),
			);
		});
		for (const { record, value } of rows) record.about = { email: value.entry };
		for (const { record } of await changeEntries(run, rows, ADDING)) record.output = [];
		for (const { record } of rows) if (record.failure) failed.add(record.origin.item);
	}
	return failed;
}

/** Woodpecker answers 200 whatever it did. */
async function deleteAndReadBack(run: Run, found: Array<Row<Found>>): Promise<Array<Row<Found>>> {
	const sent = await sendInBatches<Found, true>(run, found, {
		purpose: DELETED,
		place: placementOf,
		needsReadBack: () => true,
		send: async (batch) => {
			await deleteProspects(
				run.client,
				batch[0],
				batch.flatMap(({ stored }) => stored.map(({ id }) => id)),
			);
			return () => true;
		},
	});
	return await readBack(run, sent, {
		change: DELETED,
		place: placementOf,
		read: async (batch) => {
			const storedAt = await storedAmong(run, batch);
			const message = 'Woodpecker accepted the request, but still has this prospect';
			return (place) =>
				storedAt(place).length ? new Problem(message, 'Delete them in Woodpecker.') : undefined;
		},
	});
}

function rowOf({ clientName, clientId, stored, email, blacklists, dryRun }: Found): IDataObject {
	return {
		client_name: clientName ?? null,
		client_id: clientId ?? null,
		id: stored[0].id,
		email,
		blacklisted: blacklists && !dryRun,
		deleted: !dryRun,
		status: dryRun ? 'would_delete' : 'deleted',
	};
}

/** Only someone for whom every account has answered is known to be nowhere. */
function finishPeople(run: Run, people: Array<Row<Person>>): void {
	const withRows = new Set(
		run.records
			.filter(({ output, origin }) => origin.part && output?.length)
			.map(({ origin }) => origin.item),
	);
	const nowhere = people.filter(({ record }) => !withRows.has(record.origin.item));
	for (const { record } of people) record.output = [];
	const notFound = { deleted: false, status: 'not_found' };
	for (const { record, value } of nowhere)
		record.output = [{ email: value.email, blacklisted: isListed(value), ...notFound }];
	run.records.sort((one, other) => one.origin.item - other.origin.item);
	if (!nowhere.length) return;
	const emails = nowhere.map(({ value }) => show(value.email));
	run.hint(
		`No account has a prospect with the email ${listed(emails, MOST_NAMED)}. Check how it is spelt.`,
		'warning',
	);
}

export const deleteEverywhere: Operation = {
	option: {
		name: 'Delete Everywhere',
		value: 'deleteEverywhere',
		action: 'Delete prospect everywhere',
		description: "Remove one person from your agency's own account and from every client's",
	},
	fields: [
		notice(
			'adminNotice',
			"Deleting cannot be taken back. The API key must be an admin's, because only an admin sees every client.",
		),
		{ ...textField('email', 'Email'), required: true, placeholder: 'e.g. name@example.com' },
		switchField(
			'blacklist',
			'Blacklist First',
			"Whether to put the address on the agency-wide blacklist and on your own account's, so that a later import cannot mail this person",
		),
		dryRunSwitch,
	],
	leftBehind: (records) =>
		records.some(({ failure, origin }) => failure && BLACKLISTS.includes(origin.subject ?? ''))
			? 'An address that could not be blacklisted was not deleted anywhere.'
			: '',
	async execute(run) {
		if (run.isTool) {
			throw new Problem(
				'An AI agent cannot use Delete Everywhere',
				'It deletes a person at every client, which cannot be taken back. Have a person start it from a form.',
			);
		}
		const people = await run.read((parameters) => ({
			email: parseEmail(parameters.get('email'), 'Email'),
			blacklists: parseFlag(parameters.get('blacklist'), 'Blacklist First'),
			dryRun: readDryRun(parameters),
		}));
		run.beginWriting();
		if (!people.length) return;

		const found = await findEverywhere(run, people);
		const real = await run.finish(found, (value) => value.dryRun && rowOf(value));
		const unlisted = await blacklistAll(run, people, found);
		for (const { record } of real)
			record.output = unlisted.has(record.origin.item) ? [] : undefined;
		const deletable = real.filter(({ record }) => !record.output);
		await run.finish(await deleteAndReadBack(run, deletable), rowOf);
		if (real.length < found.length)
			run.hint('Dry Run only shows where the person is stored. To delete, turn it off.');
		if (people.some(({ value }) => value.dryRun && value.blacklists))
			run.hint('A real run also blacklists each address, even one that no account has.');
		finishPeople(run, people);
	},
};
