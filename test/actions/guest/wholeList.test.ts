import { guest } from '../../standIn/data';
import { outcomeOf, startWorkflow } from '../../support/engine';
import { guestsAsJson } from '../../support/parameters';
import { CONTINUE, summary } from '../../support/scenario';
import { builtIn, chain, to } from '../../support/workflows';
import { AT_FIRST, person, useSheet } from './sheet';

const { woodpecker, apply, holders } = useSheet('sync');
const PART = 'Sync would get only a part of the list';

const source = (type, rows, parameters = {}, name = 'Source') =>
	builtIn(name, type, 1, { rows: JSON.stringify(rows), ...parameters });
const sync = (parameters = {}, settings = {}) => ({
	name: 'Sync',
	parameters: { operation: 'sync', ...parameters },
	...settings,
});
const start = async (workflow) => outcomeOf(await startWorkflow(workflow, woodpecker.credential));
const two = [person(7001), person(7003)];

describe.each([
	['only the rows that are new', [source('googleSheetsTrigger', two), builtIn('Edit', 'set', 3)]],
	['its limit of 2 rows', [source('dataTable', two, { returnAll: false, limit: '={{ 1 + 1 }}' })]],
])('%s', (cause, before) => {
	test('is refused', async () => {
		const { error } = await start(chain(...before, sync()));
		expect([error.message, error.description, holders()]).toEqual([
			PART,
			expect.stringContaining(cause),
			AT_FIRST,
		]);
	});

	test('shows in a dry run, and List Is Whole does not override it', async () => {
		const { rows, hints } = await start(chain(...before, sync({ dryRun: true })));
		expect([rows.at(-1).status, hints.join()]).toEqual([
			'would_update',
			expect.stringContaining('A real run would be refused'),
		]);
		await start(chain(...before, sync({ options: { listIsWhole: true } })));
		expect(holders()).toEqual(AT_FIRST);
	});
});

describe("a webhook's one row", () => {
	const webhook = source('webhook', [
		{ ...person(7001), guests: [{ id: 7001, permissions: 'mailboxes' }] },
	]);

	test.each([
		{},
		guestsAsJson('=[{"email": "{{ $json.Email }}", "permissions": "mailboxes"}]'),
		guestsAsJson('={{ $json.guests[0] }}'),
	])('is refused (%#)', async (parameters) => {
		expect((await start(chain(webhook, sync(parameters)))).error.description).toContain(
			"use 'Update Guest Permissions'",
		);
	});

	test('is fine as a list in JSON, if that is said to be whole', async () => {
		const list = (options) => chain(webhook, sync(guestsAsJson('={{ $json.guests }}', options)));
		expect((await start(list({}))).error.description).toContain("'List Is Whole'");
		await start(list({ listIsWhole: true }));
		expect(holders()).toEqual([7001, 7005, 7006]);
	});
});

describe('two branches into one input', () => {
	function branches(first, second, node) {
		const workflow = chain(source('dataTable', first), node);
		workflow.nodes.push({ ...source('dataTable', second, {}, 'Second'), position: [0, 500] });
		workflow.connections.Start.main[0].push(...to('Second'));
		workflow.connections.Second = { main: [to('Sync')] };
		return start(workflow);
	}

	test.each([{}, CONTINUE])('change nobody (%j)', async (settings) => {
		const { error, rows } = await branches([person(7001)], [person(7002)], sync({}, settings));
		expect([error?.description ?? rows[0].error, holders()]).toEqual([
			expect.stringContaining('Merge node'),
			AT_FIRST,
		]);
	});
});

test('it refuses to revoke more than a quarter, unless the field allows it', async () => {
	woodpecker.company(501).users.push(...[1, 2, 3].map((id) => guest(id, ['mailboxes'])));
	const list = [person(7002), person(7001, 'none')];
	expect((await apply(list, {}, {})).error.description).toMatch(/3 guests.*25%.*of the 4/);
	expect(summary((await apply(list, { maxRevocationPercent: 75 })).rows)).toContain('updated');
});
