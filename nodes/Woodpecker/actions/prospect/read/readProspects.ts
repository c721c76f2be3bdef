import type { ProspectRecord } from '../../../api/prospects';
import { getOrCreate, lazily, mapLazily } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { listed } from '../../../base/text';
import { fieldOf, isRecord, show } from '../../../base/values';
import {
	readClient,
	resolveClient,
	resolveScopes,
	type Scope,
	type ScopeInput,
} from '../../../form/account';
import { readColumnChoices } from '../../../form/columnOptions';
import { inputReader } from '../../../form/tableInput';
import { readEntries } from '../../../runner/entries';
import { rowLabel } from '../../../runner/output';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { Cell, Columns } from '../../../table/columns';
import { matchHeader } from '../../../table/headers';
import { GUEST_COLUMNS } from '../../../table/knownColumns';
import type { ColumnNeeds, TableRow } from '../../../table/readTables';
import { bareAddress } from '../../../values/email';
import { formRows } from '../../../values/list';
import type { Collection, Parameters } from '../../../values/parameters';
import { asTyped } from '../../../values/reference';
import { parseFlag } from '../../../values/scalars';
import { CountedCells } from '../preview';
import { readTypedRecord } from '../record';
import { Consent, type OptOut } from './consent';
import { namesOptOutTab } from './doNotMail';
import { itemRows } from './itemRows';
import { INCLUDE, withCleared } from './options';
import { unreadConsent } from './optOuts';
import { readOptOutTab } from './optOutTab';
import { PROSPECT_FIELDS, prospectColumns, prospectFromRow, withSnippetDays } from './prospectRow';

const MOST_NAMED = 20;
const FULL_NAME = { name: GUEST_COLUMNS.name };

/** One prospect as the input has them. */
interface Source {
	label?: string;
	/** As typed, whether or not it is valid. */
	email?: string;
	optOut?: OptOut;
	read: () => ProspectRecord;
	/** The row whose values a dry run counts. */
	tableRow?: () => TableRow<string>;
}

function warnOfFullName(run: Run, columns: Columns<string>): void {
	const header = columns.unknown.find((one) => matchHeader(one, FULL_NAME));
	if (header === undefined || columns.has('first_name')) return;
	run.hint(
		`The column ${show(header)} is not read, so these prospects get no first name for their mails. Add a column named "First Name".`,
		'warning',
		"If it holds first names, say so in the option 'Column Names'.",
	);
}

async function warnOfHolesInSnippets(run: Run, rows: Array<Row<unknown>>): Promise<void> {
	const paths = formRows(run.node.parameters.snippets, 'snippet').map(
		(_, position) => `snippets.snippet.${position}.value`,
	);
	const labels: string[] = [];
	await run.each(paths.length ? rows : [], (_, record) => {
		const parameters = run.parameters(record.origin.item);
		if (paths.some((path) => parameters.holeIn(path)))
			labels.push(`${record.about.email} (${rowLabel(run, record)})`);
	});
	if (!labels.length) return;
	run.hint(
		`A column that is dragged into a snippet's text is empty for ${listed(labels, MOST_NAMED)}. Their mails would have a hole in that place.`,
		'warning',
	);
}

function emailIn({ cells, columns }: TableRow<string>): string | undefined {
	return columns
		.cells(cells, 'email')
		.map(({ value }) => asTyped(value))
		.find(Boolean);
}

/**
 * One row for each prospect, with its account resolved. `readItem` reads what an item's prospects
 * share. Whatever is blank is left out, because Woodpecker takes "" to mean "clear this field".
 * An operation that `mails` reads an item's opt-outs even if its fields are filled in one by one.
 */
export async function readProspects<
	Shared extends Pick<ScopeInput, 'campaign'> & { update: boolean; dryRun?: boolean },
>(
	run: Run,
	{ mails }: { mails: boolean },
	readItem: (parameters: Parameters, options: Collection) => Shared,
): Promise<Array<Row<Shared & Scope & { record: ProspectRecord; counted?: () => Cell[] }>>> {
	type Prospect = Shared &
		ScopeInput & { record: ProspectRecord; optOut?: string; counted?: () => Cell[] };
	const consent = new Consent(run);
	const includesOptedOut = (parameters: Parameters): boolean =>
		!!parameters.collection('options').optional('includeOptedOut', INCLUDE, parseFlag);

	const choices = lazily(() => readColumnChoices(run, Object.keys(PROSPECT_FIELDS)));
	const { doNotMail, onlyIf } = consent;
	const { dryRun, options: stored } = run.node.parameters;
	const counted = dryRun || fieldOf(stored, 'dryRun') ? new CountedCells(doNotMail) : undefined;
	const needs = {
		match: (headers: string[]) => prospectColumns(headers, choices()),
		notice: (cell: Cell) =>
			counted?.notice(cell) || onlyIf.mayRead(cell.header) || doNotMail.notice(cell),
	};
	const problems = new Map<Columns<string>, Problem | undefined>();
	const problemWith = (columns: Columns<string>): Problem | undefined =>
		getOrCreate(problems, columns, () =>
			includesOptedOut(run.parameters(0))
				? undefined
				: unreadConsent(columns, onlyIf.headersIn(columns).flat()),
		);
	const tableNeeds: ColumnNeeds<string> = {
		...needs,
		lacks: (columns, rows) =>
			columns.lacking([{ fields: ['email'] }], rows && problemWith(columns)),
		problemWith,
		noticeHeader: (columns) => warnOfFullName(run, columns),
		alsoReads: (header) => onlyIf.mayRead(header),
		sideTabs: {
			has: (name) => namesOptOutTab(name) && !includesOptedOut(run.parameters(0)),
			read: (tab) => readOptOutTab(run, consent, tab),
		},
	};
	const rowOfItem = itemRows(run, needs);

	function ofFields(parameters: Parameters): Source[] {
		const typed = parameters.get('email');
		const read = (): ProspectRecord => readTypedRecord(parameters, typed);
		const email = asTyped(typed);
		const tableRow = lazily(() => rowOfItem(parameters, bareAddress(email ?? '')));
		const readsItem = mails && !run.isTool;
		const readsOptOuts = readsItem && !includesOptedOut(parameters);
		if (!readsOptOuts && !onlyIf.names().length)
			return [{ email, read, tableRow: readsItem ? tableRow : undefined }];
		const row = tableRow();
		const own = consent.read(row, bareAddress(email ?? ''), parameters, { readsOptOuts });
		return [{ email, read, tableRow, optOut: (readsOptOuts && problemWith(row.columns)) || own }];
	}

	async function ofTable(
		table: Array<TableRow<string>>,
		parameters: Parameters,
		mode: string,
	): Promise<Source[]> {
		const readsOptOuts = !includesOptedOut(parameters);
		const sources: Source[] = [];
		for (const row of table) {
			await run.pace();
			const email = emailIn(row);
			const address = bareAddress(email ?? '');
			// What stands one level down only decides who is left out.
			const isNested = mode === 'autoMap' && Object.values(row.cells).some(isRecord);
			const whole = isNested ? rowOfItem(parameters, address) : row;
			sources.push({
				label: row.label,
				email,
				optOut: consent.read(row, address, parameters, { readsOptOuts, whole }),
				read: () => prospectFromRow(row.cells, row.columns),
				tableRow: () => whole,
			});
		}
		return sources;
	}

	const sourcesOf = inputReader(run, tableNeeds, { fields: ofFields }, ofTable);
	const rows = await readEntries(run, {
		split: async (parameters) => {
			// First of all, so that a row that fails for another reason still keeps its person out.
			const sources = await sourcesOf(parameters);
			const options = parameters.collection('options');
			const shared = { client: readClient(parameters), ...readItem(parameters, options) };
			const typed = shared.client && parameters.has('companyId') && parameters.get('companyId');
			const company = asTyped(typed) ?? shared.client?.name;
			return mapLazily(sources, ({ label, email, optOut, read, tableRow }) => ({
				label,
				parse: (row: RowRecord): Prospect => {
					row.about = { company, email };
					if (optOut instanceof Problem) throw optOut;
					// Nothing else of a row that opts out is used, so nothing else can fail it.
					const record = optOut
						? { email: bareAddress(email ?? '') }
						: withSnippetDays(run, read());
					return {
						...shared,
						record: withCleared(record, options, shared.update),
						optOut,
						counted: shared.dryRun && tableRow ? counted?.cellsIn(tableRow()) : undefined,
					};
				},
			}));
		},
	});
	const kept = await consent.withoutOptedOut(rows);
	// A skipped row needs no request, so it does not fail for a client that cannot be looked up.
	for (const { record, value } of rows)
		if (record.output) await resolveClient(run, record, value.client).catch(() => undefined);
	await warnOfHolesInSnippets(run, kept);
	return await resolveScopes(run, kept);
}
