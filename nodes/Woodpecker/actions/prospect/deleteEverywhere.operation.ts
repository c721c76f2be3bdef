import type { IDataObject } from 'n8n-workflow';

import { deleteProspects, exactEmail } from '../../api/prospects';
import { groupBy } from '../../base/collections';
import { Problem } from '../../base/problem';
import { fold, listed } from '../../base/text';
import { show } from '../../base/values';
import { dryRunSwitch, notice, textField } from '../../form/fields';
import { readDryRun } from '../../form/storedParameters';
import { sendInBatches } from '../../runner/batches';
import type { Placement } from '../../runner/packer';
import { readBack } from '../../runner/readBack';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { rowsPerUrl } from '../../transport/url';
import { parseEmail } from '../../values/email';
import type { Operation } from '../operation';
import { lookUpProspects } from './find';
import { prospectsChange } from './requests';

interface Person {
	prospect: { email: string };
	dryRun: boolean;
}

/** One person in one account. The agency's own has no client. */
type Place = Person & { clientId?: number; clientName?: string };
type Found = Place & { ids: number[] };

const DELETED = prospectsChange('deleted');
const MOST_NAMED = 20;

function placementOf({ clientId, prospect: { email } }: Place): Placement {
	const capacity = rowsPerUrl(exactEmail(email).wire);
	return { target: String(clientId), key: `${clientId}/${fold(email)}`, capacity };
}

/** Gives a way to ask for the IDs under which the account has each of these addresses. */
async function idsAmong(run: Run, batch: Place[]): Promise<(place: Place) => number[]> {
	const { rows, labelOf } = await lookUpProspects(run, batch);
	const byEmail = groupBy(rows, (row) => fold(labelOf(row)));
	return ({ prospect }) => (byEmail.get(fold(prospect.email)) ?? []).map(({ id }) => id);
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
			row.record.about = { company: clientName, email: value.prospect.email };
			return row;
		}),
	);
	// Trouble at one client must not keep the person stored at the others.
	run.stopOnlyAtEnd();
	const answered = await sendInBatches<Place, number[]>(run, places, {
		purpose: 'prospect',
		place: placementOf,
		send: (batch) => idsAmong(run, batch),
	});
	const withIds = await run.map(answered, (value) => ({ ...value, ids: value.answer }));
	for (const { record, value } of withIds) if (!value.ids.length) record.output = [];
	return withIds.filter(({ value }) => value.ids.length);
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
				batch.flatMap(({ ids }) => ids),
			);
			return () => true;
		},
	});
	return await readBack(run, sent, {
		change: DELETED,
		place: placementOf,
		read: async (batch) => {
			const idsOf = await idsAmong(run, batch);
			const message = 'Woodpecker accepted the request, but still has this prospect';
			return (place) =>
				idsOf(place).length ? new Problem(message, 'Delete them in Woodpecker.') : undefined;
		},
	});
}

function rowOf({ clientName, clientId, ids, prospect, dryRun }: Found): IDataObject {
	return {
		client_name: clientName ?? null,
		client_id: clientId ?? null,
		id: ids[0],
		email: prospect.email,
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
	for (const { record, value } of nowhere)
		record.output = [{ email: value.prospect.email, deleted: false, status: 'not_found' }];
	run.records.sort((one, other) => one.origin.item - other.origin.item);
	if (!nowhere.length) return;
	const emails = nowhere.map(({ value }) => show(value.prospect.email));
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
			'blacklistNotice',
			"Deleting cannot be taken back, and Woodpecker also forgets that the person opted out. So first put the address on the agency-wide blacklist, and on your own account's.",
		),
		{ ...textField('email', 'Email'), required: true, placeholder: 'e.g. name@example.com' },
		dryRunSwitch,
	],
	async execute(run) {
		if (run.isTool) {
			throw new Problem(
				'An AI agent cannot use Delete Everywhere',
				'It deletes a person at every client, which cannot be taken back. Have a person start it from a form.',
			);
		}
		const people = await run.read((parameters) => ({
			prospect: { email: parseEmail(parameters.get('email'), 'Email') },
			dryRun: readDryRun(parameters),
		}));
		run.beginWriting();
		if (!people.length) return;

		const found = await findEverywhere(run, people);
		const real = await run.finish(found, (value) => value.dryRun && rowOf(value));
		await run.finish(await deleteAndReadBack(run, real), rowOf);
		if (real.length < found.length)
			run.hint('Dry Run only shows where the person is stored. To delete, turn it off.');
		finishPeople(run, people);
	},
};
