// n8n's own nodes before Sync, in its engine. Nock answers their requests.
import '../../support/loopbackOnly';

import { createRequire } from 'node:module';
import { join } from 'node:path';

import nock from 'nock';

import { installN8n, IS_N8N_1 } from '../../n8n/install';
import { addNodeTypes, outcomeOf, startWorkflow } from '../../support/engine';
import { byId, byName } from '../../support/parameters';
import { CONTINUE, useWoodpecker } from '../../support/scenario';
import { builtIn, chain, to } from '../../support/workflows';

const load = createRequire(join(installN8n(), 'n8n-nodes-base/package.json'));
const known = load('./dist/known/nodes.json');
const REAL =
	'googleSheets airtable notion microsoftExcel seaTable merge set itemLists wait if'.split(' ');
addNodeTypes(
	Object.fromEntries(
		REAL.map((type) => {
			const { sourcePath, className } = known[type];
			const node = new (load(`./${sourcePath}`)[className])();
			// The engine here is n8n 2's, which does not know that n8n 1's Wait takes its context as an argument.
			if (IS_N8N_1 && type === 'wait') {
				const execute = node.execute.bind(node);
				node.execute = function () {
					return execute(this);
				};
			}
			return [`n8n-nodes-base.${type}`, node];
		}),
	),
);

const { woodpecker } = useWoodpecker();
const holders = () => [7001, 7002, 7003].filter((id) => woodpecker.permissionsOf(501, id).length);
const person = (id) => ({
	Client: 'Example Client A',
	Email: `guest${id}@example.com`,
	Permissions: 'mailboxes',
});
// Only the last of them holds a permission at first, so a list that is cut would revoke them.
const LIST = [7001, 7003, 7002].map(person);
const SYNC = { name: 'Sync', parameters: { operation: 'sync' } };

const using = (credential, node) => ({
	...node,
	credentials: { [credential]: { id: 'other', name: 'Other' } },
});
const edit = (json) =>
	builtIn('Edit', 'set', 3.4, { mode: 'raw', jsonOutput: JSON.stringify(json) });
const trigger = (type, rows) => builtIn('Trigger', type, 1, { rows: JSON.stringify(rows) });

function sheets(parameters = {}, { name = 'Sheet', rowsNow = () => LIST, version = 4.7 } = {}) {
	nock('https://sheets.googleapis.com')
		.persist()
		.get(new RegExp(`/${name}/values/`))
		.reply(200, () => ({ values: [Object.keys(LIST[0]), ...rowsNow().map(Object.values)] }))
		.get(new RegExp(`/${name}\\?`))
		.reply(200, { sheets: [{ properties: { sheetId: 0, title: 'Guests' } }] });
	const place = { documentId: byId(name), sheetName: byName('Guests') };
	return using(
		'googleSheetsOAuth2Api',
		builtIn(name, 'googleSheets', version, { ...place, ...parameters }),
	);
}

const records = (rows) =>
	rows.map((fields, n) => ({ id: `rec${n}`, createdTime: '2026-01-01', fields }));

function airtable(parameters = {}, answer = () => [200, { records: records(LIST) }]) {
	nock('https://api.airtable.com')
		.persist()
		.get(/app1\/tbl1/)
		.reply((path) => {
			const query = new URL(path, 'http://x').searchParams;
			const [status, body] = answer(query);
			return [
				status,
				{ ...body, records: body.records?.slice(0, query.get('maxRecords') ?? undefined) },
			];
		});
	const search = {
		authentication: 'airtableTokenApi',
		operation: 'search',
		base: byId('app1'),
		table: byId('tbl1'),
	};
	return using(
		'airtableTokenApi',
		builtIn('Airtable', 'airtable', IS_N8N_1 ? 2.1 : 2.2, { ...search, ...parameters }),
	);
}

function notion(parameters) {
	const text = (content) => ({
		type: 'rich_text',
		rich_text: [{ type: 'text', plain_text: content }],
	});
	const results = LIST.map((row, n) => ({
		object: 'page',
		id: `page${n}`,
		parent: { type: 'database_id' },
		properties: {
			Title: { type: 'title', title: [] },
			...Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, text(cell)])),
		},
	}));
	nock('https://api.notion.com')
		.post(/query/)
		.reply(200, (_, { page_size }) => ({ results: results.slice(0, page_size), has_more: false }));
	const pages = { resource: 'databasePage', operation: 'getAll', databaseId: byId('a'.repeat(32)) };
	return using('notionApi', builtIn('Notion', 'notion', 2.2, { ...pages, ...parameters }));
}

function excel(parameters, rows = LIST) {
	const page = (all) => (path) => {
		const query = new URL(path, 'http://x').searchParams;
		return { value: all.slice(Number(query.get('$skip'))).slice(0, Number(query.get('$top'))) };
	};
	nock('https://graph.microsoft.com')
		.persist()
		.get(/tables\/.*\/rows/)
		.reply(200, page(rows.map((row) => ({ values: [Object.values(row)] }))))
		.get(/tables\/.*\/columns/)
		.reply(200, page(Object.keys(LIST[0]).map((name) => ({ name }))));
	const id = byId('{00000000-0001-0000-0000-000000000000}');
	const place = { workbook: byId('book1'), worksheet: id, table: id };
	const getRows = { resource: 'table', operation: 'getRows', ...place };
	return using(
		'microsoftExcelOAuth2Api',
		builtIn('Excel', 'microsoftExcel', 2.1, { ...getRows, ...parameters }),
	);
}

function merged(changes = {}) {
	const first = sheets({}, { name: 'First', rowsNow: () => LIST.slice(0, 2) });
	const second = sheets({}, { name: 'Second', rowsNow: () => LIST.slice(2) });
	const workflow = chain(first, builtIn('Merge', 'merge', 3.2), SYNC);
	workflow.nodes.push({ ...second, position: [240, 240] });
	workflow.connections.Start.main[0].push(...to('Second'));
	workflow.connections.Second = { main: [[{ ...to('Merge')[0], index: 1 }]] };
	for (const node of workflow.nodes) Object.assign(node, changes[node.name]);
	return workflow;
}

const inLine = (nodes) => () => chain(...nodes(), SYNC);
const start = async (workflow) => outcomeOf(await startWorkflow(workflow, woodpecker.credential));
const ofClient = { values: [{ lookupColumn: 'Client', lookupValue: 'Example Client A' }] };
const documentId = byId('={{ $json.id }}');
const limitedTo = (limit) => ({ returnAll: false, limit });

function lookUpForEachOf60() {
	const addresses = Array.from({ length: 60 }, (_, n) => LIST[n % 3]);
	return [
		sheets({}, { rowsNow: () => addresses }),
		airtable({ ...limitedTo(50), filterByFormula: '={{ $json.Email }}' }, (query) => [
			200,
			{ records: records(LIST.filter(({ Email }) => Email === query.get('filterByFormula'))) },
		]),
	];
}

test.each([
	['a whole sheet', inLine(() => [sheets()])],
	['all matches of a sheet', inLine(() => [sheets({ filtersUI: ofClient })])],
	[
		"a trigger, Edit Fields with the document's ID, and the sheet",
		inLine(() => [
			trigger('googleSheetsTrigger', LIST.slice(1)),
			edit({ id: 'Sheet' }),
			sheets({ documentId }),
		]),
	],
	[
		"Airtable's trigger with the first record, and Search",
		inLine(() => [trigger('airtableTrigger', records(LIST).slice(0, 1)), airtable()]),
	],
	[
		'a dragged limit that is not reached',
		inLine(() => [edit({ max: 4 }), airtable(limitedTo('={{ $json.max }}'))]),
	],
	['a look-up for each of 60 rows', inLine(lookUpForEachOf60)],
	["all of Notion's pages", inLine(() => [notion({ returnAll: true })])],
	['an Excel table below its limit', inLine(() => [excel({})])],
	['all rows of an Excel table', inLine(() => [excel({ returnAll: true })])],
	['two sheets and a Merge', merged],
])('%s is a whole list', async (_, workflow) => {
	const { error } = await start(workflow());
	expect([error?.description ?? error?.message, holders()]).toEqual([
		undefined,
		[7001, 7002, 7003],
	]);
});

test.each([
	[
		"a sheet's first match, with the document's ID as an expression",
		inLine(() => [
			edit({ id: 'Sheet' }),
			sheets({ documentId, filtersUI: ofClient }, { version: 4.4 }),
		]),
		/"Sheet" gives only the first row/,
	],
	[
		'a dragged limit',
		inLine(() => [edit({ max: 2 }), airtable(limitedTo('={{ $json.max }}'))]),
		/"Airtable" stopped at its limit of 2 rows/,
	],
	[
		'a limit that is worked out from the item',
		inLine(() => [edit({ max: 1 }), airtable(limitedTo('={{ $json.max * 2 }}'))]),
		/limit of "Airtable".*List Is Whole/,
	],
	["Notion's limit", inLine(() => [notion(limitedTo(2))]), /"Notion" stopped at its limit/],
	[
		"Excel's default limit",
		inLine(() => [excel({}, [...Array(100).fill(LIST[0]), ...LIST])]),
		/"Excel" stopped at its limit of 100 rows/,
	],
	[
		"Excel's limit with Execute Once",
		inLine(() => [sheets(), { ...excel(limitedTo(2)), executeOnce: true }]),
		/"Excel" stopped at its limit of 2 rows/,
	],
	['a deactivated Merge', () => merged({ Merge: { disabled: true } }), /"Merge" is deactivated/],
	['a deactivated sheet', () => merged({ Second: { disabled: true } }), /"Second" is deactivated/],
	[
		'a sheet that fails under Continue',
		() =>
			merged({
				Second: {
					...CONTINUE,
					parameters: { documentId: byId('Second'), sheetName: byName('Gone') },
				},
			}),
		/"Second" failed/,
	],
	[
		'the limit of Item Lists',
		inLine(() => [
			sheets(),
			builtIn('Lists', 'itemLists', 3.1, { operation: 'limit', maxItems: 2 }),
		]),
		/"Lists" dropped/,
	],
])('%s is refused', async (_, workflow, cause) => {
	const saved = workflow();
	// Otherwise a row that is no guest would stop the run before the list is judged.
	Object.assign(
		saved.nodes.find(({ name }) => name === 'Sync'),
		CONTINUE,
	);
	const { rows } = await start(saved);
	expect([rows[0].error, holders()]).toEqual([expect.stringMatching(cause), [7002]]);
});

test("a Search that fails under Continue does not let the trigger's record pass for the list", async () => {
	const search = { ...airtable({}, () => [500, {}]), ...CONTINUE };
	const { error } = await start(
		chain(trigger('airtableTrigger', records(LIST).slice(0, 1)), search, SYNC),
	);
	expect([!!error, holders()]).toEqual([true, [7002]]);
});

test('SeaTable stops at its thousand', async () => {
	nock('https://cloud.seatable.io')
		.persist()
		.get(/app-access-token/)
		.reply(200, { access_token: 'other', dtable_uuid: 'base' })
		.get(/metadata/)
		.reply(200, { metadata: { tables: [{ name: 'Guests', columns: [] }] } })
		.get(/related-users/)
		.reply(200, { user_list: [] })
		.get(/rows/)
		.reply(200, (path) => ({ rows: Array(Number(/limit=(\d+)/.exec(path)[1])).fill(LIST[0]) }));
	const list = builtIn('Base', 'seaTable', 2, {
		resource: 'row',
		operation: 'list',
		tableName: 'Guests',
	});
	const { error } = await start(chain(using('seaTableApi', list), SYNC));
	expect([error.description, holders()]).toEqual([expect.stringContaining('1,000 rows'), [7002]]);
});

test('in a cycle, a guest who is deleted from the sheet loses access in the next round', async () => {
	const rounds = [LIST, LIST.slice(0, 2)];
	const isFirstRound = {
		conditions: {
			combinator: 'and',
			options: {},
			conditions: [
				{
					leftValue: '={{ $runIndex }}',
					rightValue: 0,
					operator: { type: 'number', operation: 'equals' },
				},
			],
		},
	};
	const workflow = chain(
		sheets({}, { rowsNow: () => rounds.shift() }),
		SYNC,
		{ ...builtIn('Again', 'if', 2.2, isFirstRound), executeOnce: true },
		builtIn('Wait', 'wait', 1.1, { amount: 0.01, unit: 'seconds' }),
	);
	workflow.connections.Wait = { main: [to('Sheet')] };
	const { error } = await start(workflow);
	expect([error, rounds, holders()]).toEqual([undefined, [], [7001, 7003]]);
});
