// All that we know of other nodes. test/e2e/standalone/knownNodes.e2e.ts holds it against n8n's own.

/** What a node does to a list. */
export type Effect =
	/** Gives one item that is no row, as a schedule does. */
	| 'starts'
	| 'givesChanges'
	| 'givesSubmission'
	/** A later page of a form: it waits for a submission. */
	| 'showsForm'
	| 'reads'
	/** Gives one row for each row. */
	| 'editsRows'
	| 'limits'
	| 'filters'
	/** Sends each row to one of two outputs. */
	| 'branches'
	| 'switches'
	| 'merges'
	| 'dropsDuplicates'
	| 'dropsSeen'
	| 'loops'
	/** Makes anything of its rows, as code can. */
	| 'rewrites'
	/** Puts the rows into a list inside one item. */
	| 'packs'
	| 'unpacks'
	| 'writesFile'
	| 'readsFile'
	| 'runsWorkflow'
	| 'unknown';

export type Setting =
	| 'operation'
	| 'resource'
	| 'returnAll'
	| 'limit'
	| 'maxRows'
	| 'queryLimit'
	| 'query'
	| 'useRange'
	| 'range'
	| 'readsUntil'
	| 'skipsRows'
	| 'filters'
	| 'returnFirstMatch'
	| 'returnAllMatches'
	| 'compare'
	| 'listField'
	| 'resume'
	| 'waitsForReply';

/** Where a node keeps each setting. Of several paths, a version has one. */
type SettingPaths = Partial<Record<Setting, string | string[]>>;

export interface KnownNode {
	/** The newest version that was checked. */
	checkedUpTo: number;
	/** An operation that is not listed is unknown. */
	effect: Effect | Record<string, Effect>;
	settings?: SettingPaths;
	/** By operation, the most rows that it asks for, whatever its settings. */
	pageSize?: Record<string, number>;
}

/** Names that all of n8n's nodes share, so they are read from unknown nodes too. */
export const COMMON_SETTINGS = {
	operation: 'operation',
	resource: 'resource',
	returnAll: 'returnAll',
	limit: 'limit',
	waitsForReply: 'waitUserReply',
} satisfies SettingPaths;

export const OUR_TYPE = 'woodpecker';
/** The values by which a node waits for a person. A node of any type may have that operation. */
export const ASKING = {
	operation: 'sendAndWait',
	resumes: ['webhook', 'form'],
	closingPage: 'completion',
};
/** Before this version, Google Sheets gives only the first match unless told otherwise. */
export const ALL_MATCHES_SINCE = 4.5;
/** Before this version, Loop Over Items has its Loop output first. */
export const DONE_FIRST_SINCE = 3;
/** It pairs each row with the row's own index, and not with an input item. */
export const PAIRS_BY_ROW = { type: 'microsoftExcel', operation: 'getRows' };
/** Supabase stops at a page below 1,000 rows, so also at a project's lower limit, which we cannot see. */
export const mayBeMaxRows = (rows: number): boolean => rows < 1000 && rows % 50 === 0;

/** What to do about the empty cells that a node of one of these types leaves out. */
export function adviceOnAbsentCells(nodes: Array<{ type: string }>): string | undefined {
	if (nodes.some(({ type }) => /\.airtable(?:Trigger)?$/.test(type)))
		return 'Airtable leaves out unticked boxes, so use a formula field such as IF({Access}, "mailboxes", "none").';
	const hasFile = nodes.some(({ type }) => /\.(?:extractFrom|spreadsheet)File$/.test(type));
	return hasFile ? "Turn on 'Include Empty Cells' in the node that reads the file." : undefined;
}

function reads(...operations: string[]): Record<string, Effect> {
	return Object.fromEntries(operations.map((operation) => [operation, 'reads']));
}

const SQL = { effect: reads('select', 'executeQuery'), settings: { query: 'query' } };
const QUERY_ONLY = { ...SQL, effect: reads('executeQuery') };
const EXCEL = { range: 'range', useRange: 'useRange' };
const PLACE_ON_SHEET = 'options.dataLocationOnSheet.values';

/** By type, without its package. */
export const KNOWN_NODES: Record<string, KnownNode> = {
	manualTrigger: { checkedUpTo: 1, effect: 'starts' },
	scheduleTrigger: { checkedUpTo: 1.4, effect: 'starts' },
	cron: { checkedUpTo: 1, effect: 'starts' },
	interval: { checkedUpTo: 1, effect: 'starts' },

	googleSheetsTrigger: { checkedUpTo: 1, effect: 'givesChanges' },
	airtableTrigger: { checkedUpTo: 1, effect: 'givesChanges' },
	notionTrigger: { checkedUpTo: 1.1, effect: 'givesChanges' },
	seaTableTrigger: { checkedUpTo: 2, effect: 'givesChanges' },
	postgresTrigger: { checkedUpTo: 1, effect: 'givesChanges' },
	hubspotTrigger: { checkedUpTo: 1, effect: 'givesChanges' },
	pipedriveTrigger: { checkedUpTo: 1.1, effect: 'givesChanges' },
	salesforceTrigger: { checkedUpTo: 1.1, effect: 'givesChanges' },
	woodpeckerTrigger: { checkedUpTo: Infinity, effect: 'givesChanges' },

	webhook: { checkedUpTo: 2.1, effect: 'givesSubmission' },
	formTrigger: { checkedUpTo: 2.6, effect: 'givesSubmission' },
	executeWorkflowTrigger: { checkedUpTo: 1.2, effect: 'givesSubmission' },
	typeformTrigger: { checkedUpTo: 1.1, effect: 'givesSubmission' },
	jotFormTrigger: { checkedUpTo: 1, effect: 'givesSubmission' },
	form: { checkedUpTo: 2.5, effect: 'showsForm' },

	dataTable: { checkedUpTo: 1.1, effect: reads('get') },
	googleSheets: {
		checkedUpTo: 4.7,
		effect: reads('read'),
		settings: {
			range: ['range', `${PLACE_ON_SHEET}.range`],
			readsUntil: `${PLACE_ON_SHEET}.readRowsUntil`,
			filters: 'filtersUI.values',
			returnFirstMatch: 'options.returnFirstMatch',
			returnAllMatches: 'options.returnAllMatches',
		},
	},
	airtable: { checkedUpTo: 2.2, effect: reads('search', 'list') },
	notion: { checkedUpTo: 3, effect: reads('getAll') },
	microsoftExcel: {
		checkedUpTo: 2.2,
		effect: reads('readRows', 'getRows', 'getContent'),
		settings: EXCEL,
	},
	microsoftExcelSharePoint: {
		checkedUpTo: 1,
		effect: reads('readRows', 'getRows'),
		settings: EXCEL,
	},
	postgres: { checkedUpTo: 2.7, ...SQL },
	mySql: { checkedUpTo: 2.5, ...SQL },
	microsoftSql: { checkedUpTo: 1.2, ...QUERY_ONLY },
	snowflake: { checkedUpTo: 1.1, ...QUERY_ONLY },
	googleBigQuery: { checkedUpTo: 2.1, ...QUERY_ONLY, settings: { query: 'sqlQuery' } },
	oracleDatabase: { checkedUpTo: 1.1, ...SQL, effect: reads('select', 'execute') },
	mongoDb: {
		checkedUpTo: 1.5,
		effect: reads('find'),
		settings: { queryLimit: 'options.limit', skipsRows: 'options.skip' },
	},
	supabase: { checkedUpTo: 1, effect: reads('getAll') },
	baserow: { checkedUpTo: 1.1, effect: reads('getAll') },
	grist: { checkedUpTo: 1, effect: reads('getAll') },
	nocoDb: {
		checkedUpTo: 4,
		effect: reads('getAll', 'search'),
		settings: { skipsRows: 'options.page' },
	},
	seaTable: { checkedUpTo: 2, effect: reads('getAll', 'list'), pageSize: { list: 1000 } },
	[OUR_TYPE]: { checkedUpTo: Infinity, effect: reads('getAll') },

	set: { checkedUpTo: 3.5, effect: 'editsRows' },
	sort: { checkedUpTo: 1, effect: 'editsRows' },
	renameKeys: { checkedUpTo: 1, effect: 'editsRows' },
	dateTime: { checkedUpTo: 2, effect: 'editsRows' },
	crypto: { checkedUpTo: 2, effect: 'editsRows' },
	noOp: { checkedUpTo: 1, effect: 'editsRows' },
	wait: { checkedUpTo: 1.1, effect: 'editsRows', settings: { resume: 'resume' } },
	executionData: { checkedUpTo: 1.1, effect: 'editsRows' },
	respondToWebhook: { checkedUpTo: 1.5, effect: 'editsRows' },

	limit: { checkedUpTo: 1, effect: 'limits' },
	filter: { checkedUpTo: 2.3, effect: 'filters' },
	if: { checkedUpTo: 2.3, effect: 'branches' },
	switch: { checkedUpTo: 3.4, effect: 'switches' },
	merge: { checkedUpTo: 3.2, effect: 'merges' },
	splitInBatches: { checkedUpTo: 3, effect: 'loops' },
	removeDuplicates: {
		checkedUpTo: 2,
		effect: {
			// Its first version has no operations.
			'': 'dropsDuplicates',
			removeDuplicateInputItems: 'dropsDuplicates',
			removeItemsSeenInPreviousExecutions: 'dropsSeen',
			clearDeduplicationHistory: 'editsRows',
		},
		settings: { compare: 'compare' },
	},
	aggregate: { checkedUpTo: 1, effect: 'packs' },
	splitOut: { checkedUpTo: 1, effect: 'unpacks', settings: { listField: 'fieldToSplitOut' } },
	itemLists: {
		checkedUpTo: 3.1,
		effect: {
			splitOutItems: 'unpacks',
			aggregateItems: 'packs',
			concatenateItems: 'packs',
			limit: 'limits',
			removeDuplicates: 'dropsDuplicates',
			sort: 'editsRows',
			summarize: 'rewrites',
		},
		settings: { listField: 'fieldToSplitOut', compare: 'compare' },
	},

	convertToFile: { checkedUpTo: 1.1, effect: 'writesFile' },
	extractFromFile: {
		checkedUpTo: 1.1,
		effect: 'readsFile',
		settings: {
			maxRows: 'options.maxRowCount',
			range: 'options.range',
			skipsRows: 'options.skipRecordsWithErrors.value.enabled',
		},
	},
	spreadsheetFile: {
		checkedUpTo: 2,
		effect: 'unknown',
		settings: { maxRows: 'options.maxRowCount' },
	},

	code: { checkedUpTo: 2, effect: 'rewrites' },
	function: { checkedUpTo: 1, effect: 'rewrites' },
	functionItem: { checkedUpTo: 1, effect: 'rewrites' },
	aiTransform: { checkedUpTo: 1, effect: 'rewrites' },
	executeWorkflow: { checkedUpTo: 1.4, effect: 'runsWorkflow' },
};
