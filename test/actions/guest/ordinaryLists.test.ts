// A model wrote and labelled these lists without seeing the rules.

import { matchHeader } from '../../../nodes/Woodpecker/table/headers';
import { GUEST_COLUMNS } from '../../../nodes/Woodpecker/table/knownColumns';
import exported from '../../fixtures/exportedGuestLists.json';
import lists from '../../fixtures/guestLists.json';
import { timeIs, useMemory } from '../../pure/inMemory';
import { guest } from '../../standIn/data';

const { woodpecker, run } = useMemory();

// Airtable leaves the unticked box out of this one's record, and a missing cell never revokes.
const LACKS_CELL = 'Airtable 2.1: portal users with a checkbox';
// Those with a start that has passed, and with the row's own address a second time, need no question.
const ASKS = /A column of dates is not read|A second column holds/;

async function expectToRun(parameters, items) {
	const { error } = await run(parameters, items);
	expect([error, woodpecker.holders]).toEqual([undefined, [7001, 7005, 7006]]);
}

test.each(lists.filter(({ name, holds }) => !holds.length && name !== LACKS_CELL))(
	'$name runs without a question',
	({ items }) => expectToRun({}, items),
);

test.each(lists.filter(({ holds }) => holds.includes('end') || holds.includes('address')))(
	'$name is asked about, and one option answers for good',
	async ({ items }) => {
		const ignored = [];
		for (let round = 0; round < 2; round++) {
			const { error = '' } = await run(
				{ dryRun: true, options: { ignoredColumns: ignored.join() } },
				items,
			);
			if (ASKS.test(error))
				ignored.push(...Array.from(error.matchAll(/"([^"]+)" \("/g), ([, name]) => name));
		}
		expect(ignored).not.toEqual([]);
		await expectToRun({ options: { ignoredColumns: ignored.join() } }, items);
	},
);

test('of the lists with the columns of public exports, only these do not run at once', async () => {
	timeIs('2026-12-24T12:00Z');
	for (let id = 7101; id <= 7108; id++) woodpecker.company(501).users.push(guest(id));
	const asked = [];
	for (const { name, emailHeader, items } of exported) {
		const isKnown = matchHeader(emailHeader, { email: GUEST_COLUMNS.email });
		const column = isKnown ? [] : [{ field: 'email', header: emailHeader }];
		const { error } = await run({ dryRun: true, options: { columnNames: { column } } }, items);
		if (error) asked.push(name.split(':')[0]);
	}
	expect(asked).toEqual([
		'Active Directory',
		'Atlassian Cloud',
		'Personio',
		// Its own company_id is no client's.
		'Gusto',
		'JumpCloud',
		'Salesforce',
		'AWS IAM',
	]);
});
