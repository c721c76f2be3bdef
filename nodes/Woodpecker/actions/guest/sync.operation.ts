import { groupBy } from '../../base/once';
import { plural } from '../../base/show';
import { notice, optionsField, switchField } from '../../fields/common';
import { parseFlag, parseLimit } from '../../input/scalars';
import { withLabel } from '../../lookup/directory';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { featuresOf } from '../../versions';
import type { Operation } from '../operation';
import { applyPermissions, dropUnchanged } from './applyPermissions';
import { addGuestRow, allClients, readClients } from './clients';
import { dryRunNotice, guestFields } from './fields';
import { maxRevocationsField, updateOptions } from './options';
import { guestKey, guestsAmong, refuseContradictions, type Update } from './plan';
import { guestReader, readGuests } from './readGuests';
import { dropSkipped, invitationResult, skippedResult } from './results';
import { isWithinLimit } from './revocationLimit';
import { summarise } from './summary';
import { Unlisted } from './unlisted';
import { refusePartOfList } from './wholeList';

const SINCE = 1.2;
const NOT_LISTED = 'This guest is not on the list.';
const SPARED = 'A row failed, so nobody was revoked for being absent from the list.';

type Listed = Omit<Update, 'id'> & { email: string; isSkipped: boolean };

async function lookUpListed(run: Run, maxRevocations: number): Promise<Array<Row<Listed>>> {
	return await run.lookUp(
		'guest',
		await readGuests(run, guestReader),
		async ({ guest, ...input }) => {
			const company = withLabel(await run.directory.company(input.company));
			// Only someone who is given by email alone can be an invitee.
			const before = await (guest.id === undefined
				? run.directory.findGuest(company, guest)
				: run.directory.guest(company, guest));
			const email = before?.email ?? guest.email ?? '';
			return { ...input, options: { ...input.options, maxRevocations }, company, before, email };
		},
	);
}

async function readUnlisted(
	run: Run,
	people: Array<Row<Listed>>,
	isAgencyWide: boolean,
): Promise<Map<number, Unlisted>> {
	const others = isAgencyWide
		? (await allClients(run)).filter(({ active }) => active).map(withLabel)
		: [];
	const companies = new Map(
		[...people.map(({ value }) => value.company), ...others].map((one) => [one.id, one]),
	);
	const listed = new Set(guestsAmong(people).map(({ value }) => guestKey(value)));
	const clients = await readClients(run, [...companies.values()]);
	return new Map(
		clients.map(({ company, guests }) => [company.id, new Unlisted(company, guests, listed)]),
	);
}

/** They take the options of the list's rows. If any of those is a dry run, so are they. */
function revocationsOf(unlisted: Unlisted[], people: Array<Row<Listed>>): Update[] {
	const { options } = (people.find(({ value }) => value.options.dryRun) ?? people[0]).value;
	return unlisted.flatMap(({ company, holders }) =>
		holders.map((before) => ({
			company,
			id: before.id,
			before,
			permissions: [],
			options,
			reason: NOT_LISTED,
		})),
	);
}

export const sync: Operation = {
	option: {
		name: 'Sync Guest Permissions',
		value: 'sync',
		action: 'Sync guest permissions',
		description: 'Make permissions match a list, and remove those of the guests who are not on it',
	},
	since: SINCE,
	fields: [
		notice(
			'syncNotice',
			'Guests who are not on the list lose their permissions, at the companies that the list names. Nobody is invited or mailed.',
		),
		dryRunNotice,
		...guestFields(featuresOf(SINCE), 'autoMap'),
		maxRevocationsField,
		optionsField([
			...updateOptions(featuresOf(SINCE)),
			switchField(
				'allCompanies',
				'Include All Active Clients',
				'Whether guests also lose their permissions at active clients that the list does not name',
			),
		]),
	],
	summarise,
	async execute(run) {
		refusePartOfList(run);
		const parameters = run.parameters(0);
		const limit = parseLimit(parameters.get('maxRevocations'), 'Max Revocations');
		const isAgencyWide = parameters
			.collection('options')
			.optional('allCompanies', 'Include All Active Clients', parseFlag);
		const hasFailed = (): boolean => run.records.some(({ failure }) => failure);

		const people = await lookUpListed(run, limit);
		if (!people.length) return run.hint(SPARED, 'warning');
		const unlisted = await readUnlisted(run, people, !!isAgencyWide);
		const checked = await run.map(people, (person) => {
			if (!person.before) unlisted.get(person.company.id)?.refuseSlip(person.email, limit);
			return person;
		});
		const guests = await run.finish(
			await dropSkipped(run, checked),
			(person) => !person.before && invitationResult(run, person, 'not_invited'),
		);
		const updates = await dropUnchanged(
			run,
			await refuseContradictions(run, guestsAmong(guests), 'list'),
		);
		const revocations = revocationsOf([...unlisted.values()], people);

		if (
			!isWithinLimit(run, [
				...updates.map(({ value }) => value),
				...(hasFailed() ? [] : revocations),
			])
		)
			return;

		// The list goes first, because a row can also fail when it is written.
		await applyPermissions(run, updates);
		const byCompany = groupBy(people, ({ value }) => value.company.id);
		const absent = revocations.map((update) =>
			addGuestRow(run, byCompany.get(update.company.id)?.[0].record.origin.item ?? 0, update),
		);
		if (absent.length)
			run.hint(
				`The list does not name ${plural(absent.length, 'guest')} with permissions. See the end of the output.`,
			);
		if (!hasFailed()) return await applyPermissions(run, absent);
		run.hint(SPARED, 'warning');
		await run.finish(absent, (update) =>
			skippedResult(run, update, `No valid row names this guest. ${SPARED}`),
		);
	},
};
