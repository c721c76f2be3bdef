// What Sync makes of each type of node, said apart from the table that it reads.
import { saying } from './requests';
import { doing, gaps } from './wiring';

const nodesOf = (text: string) =>
	text.split(/\s+/).flatMap((entry) => {
		const [type, operations] = entry.split(':');
		return (operations?.split(',') ?? [undefined]).map((operation) => [type, operation]);
	});
const judge = (chains, type, operation, shape = 'rows', more = {}) =>
	gaps(chains, { node: { ...doing(type, operation), ...more } }, shape);

test.each(
	nodesOf(`dataTable:get googleSheets:read airtable:search,list notion:getAll
		microsoftExcel:readRows,getRows,getContent microsoftExcelSharePoint:readRows,getRows
		postgres:select,executeQuery mySql:select,executeQuery microsoftSql:executeQuery
		snowflake:executeQuery googleBigQuery:executeQuery oracleDatabase:select,execute mongoDb:find
		supabase:getAll baserow:getAll grist:getAll nocoDb:getAll,search seaTable:getAll,list
		woodpecker:getAll`),
)('%s reads a whole list with %s, and with no other operation', (type, operation) => {
	const chains = 'airtableTrigger=1 > node=9 > sync';
	expect([judge(chains, type, operation), judge(chains, type, 'update')]).toEqual([
		[],
		[saying(/^unknown.*"node"/)],
	]);
});

test.each(
	'googleSheets airtable notion seaTable postgres hubspot pipedrive salesforce woodpecker'.split(
		' ',
	),
)('the trigger of %s gives only changes', (app) =>
	expect(gaps(`${app}Trigger=9 > sync`)).toEqual([saying(/^cut: .*new or changed/)]),
);

test.each(
	'webhook form formTrigger executeWorkflowTrigger typeformTrigger jotFormTrigger'.split(' '),
)('the single row of %s is a submission', (type) =>
	expect(gaps(`${type}=1 > sync`, {}, 'row')).toEqual([saying(/^cut.*single row/)]),
);

test.each([
	...nodesOf(
		`set sort renameKeys dateTime crypto noOp wait executionData respondToWebhook itemLists:sort
		removeDuplicates:clearDeduplicationHistory`,
	).map((node) => [...node, /^cut.*Execute Once/]),
	...nodesOf('limit itemLists:limit').map((node) => [...node, /^cut:.*Remove that node/]),
	...nodesOf(
		`filter if switch merge removeDuplicates removeDuplicates:removeDuplicateInputItems code function
		functionItem aiTransform form aggregate itemLists:aggregateItems,concatenateItems,summarize,removeDuplicates`,
	).map((node) => [...node, /^unknown.*got 9 rows and passed on 8/]),
])('%s (%s) is looked through, and may drop no row', (type, operation, cause) =>
	expect(judge('notionTrigger=9 > node=8 > sync', type, operation)).toEqual(
		expect.arrayContaining([saying(/^cut: "notionTrigger"/), saying(cause)]),
	),
);

test.each(nodesOf('aggregate itemLists:aggregateItems,concatenateItems'))(
	'%s (%s) may pack all rows into one item',
	(type, operation) => {
		const packed = { gives: [[{ count: 2, data: [1, 2] }]] };
		const chains = 'start=1 > table=2 > code=2 > node=1 > sync';
		expect(judge(chains, type, operation, 'packed', packed)).toEqual([]);
	},
);

test.each([
	['splitOutItems', { fieldToSplitOut: 'data' }, 'aggregate=1 > node=12', []],
	['splitOutItems', { fieldToSplitOut: 'data' }, 'aggregate=1 > node=11', [saying('"node"')]],
	['removeDuplicates', { compare: 'allFields' }, 'node=11', []],
])('Item Lists with %s and %j', (operation, parameters, chain, expected) =>
	expect(
		gaps(`start=1 > table=12 > ${chain} > sync`, {
			node: doing('itemLists', operation, parameters),
		}),
	).toEqual(expected),
);
