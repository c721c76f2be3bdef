import { Problem, raise } from '../../base/problem';
import { notice, optionsField, switchField } from '../../fields/common';
import { parseFlag, parseLimit } from '../../input/values/scalars';
import { withLabel } from '../../lookup/directory';
import type { Run } from '../../runner/run';
import { featuresOf } from '../../versions';
import type { Operation } from '../operation';
import { refusePartOfList } from './check/wholeList';
import { dryRunNotice, guestFields } from './form/fields';
import { maxRevocationsField, updateOptions } from './form/options';
import { SPARED, Unlisted } from './plan/unlisted';
import { addGuestRow, allClients, lookUpGuests, readClients, type Found } from './read/lookUp';
import type { GuestInput } from './read/readGuests';
import { changesAccess, type Wishes } from './steps';

const SINCE = 1.2;

async function findListed(
	{ directory }: Run,
	{ company: named, guest }: GuestInput,
): Promise<Found> {
	const company = withLabel(await directory.company(named));
	// Only someone who is given by email alone can be an invitee.
	const before = await (guest.id === undefined
		? directory.findGuest(company, guest)
		: directory.guest(company, guest));
	return { company, before };
}

async function readList(run: Run): Promise<Wishes> {
	refusePartOfList(run);
	const parameters = run.parameters(0);
	const maxRevocations = parseLimit(parameters.get('maxRevocations'), 'Max Revocations');
	const isAgencyWide = parameters
		.collection('options')
		.optional('allCompanies', 'Include All Active Clients', parseFlag);

	const rows = await lookUpGuests(run, { audience: 'guests' }, (input) => findListed(run, input));
	if (!rows.length) {
		run.hint(SPARED, 'warning');
		return { rows, rules: {} };
	}
	const list = rows.map(({ value }) => value);
	const scope = new Map(list.map(({ company }) => [company.id, company]));
	if (isAgencyWide)
		for (const company of await allClients(run))
			if (company.active) scope.set(company.id, withLabel(company));
	const clients = (await readClients(run, [...scope.values()])).map((client) =>
		client instanceof Problem ? raise(client) : client,
	);
	const unlisted = new Unlisted(clients, list, maxRevocations);
	return {
		rows: [...rows, ...unlisted.revocations().map((wish) => addGuestRow(run, wish))],
		rules: { isOneList: true, slipOf: (wish) => unlisted.slipOf(wish) },
		limits: { maxRevocations },
	};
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
			'Guests who are not on the list lose their permissions, at the clients that the list names. Nobody is invited or mailed.',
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
	...changesAccess(readList),
};
