// The four input modes, which all give the same rows.
import { getOrCreate, lazily, mapLazily, type LazyList } from '../../../base/collections';
import { MissingValue, toProblem, type Problem } from '../../../base/problem';
import { trim } from '../../../base/text';
import { fieldOf, isBlank, show } from '../../../base/values';
import { adviceOnAbsentCells } from '../../../earlierNodes/knownNodes';
import { readColumnChoices } from '../../../form/columnOptions';
import { untouchedPermissionsMeanNone } from '../../../form/storedParameters';
import { inputReader } from '../../../form/tableInput';
import type { Origin } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { Need } from '../../../table/columns';
import { rowOfCells, type ColumnNeeds, type TableRow } from '../../../table/readTables';
import { placeholdersIn } from '../../../values/expressions';
import { formRows } from '../../../values/list';
import type { Parameters } from '../../../values/parameters';
import { COLUMN_FIELDS, type ColumnField } from '../shared/options';
import {
	guestChoices,
	isPermissionsHeader,
	isUntilHeader,
	jsonColumns,
	tableColumns,
	type GuestColumns,
	type GuestField,
	type GuestList,
} from './guestColumns';
import type { GuestRow } from './guestRow';
import { asGuestEntry, blanksByGuest, checkFormHasGuests, guestsFromJson } from './guestsJson';
import type { UnusedColumns } from './unusedColumns';

/** The guests of one item. Opening one may fail it alone. */
type GuestSource = LazyList<Pick<Origin, 'label' | 'subject'> & { open: () => GuestRow }>;

const NO_PERMISSIONS =
	'The input has no column for the permissions, so its invitations give none. An invitation cannot be corrected.';
const ONE_FOR_ALL = "To choose one client for all rows, set 'Client Source'.";
const PLAIN_EXPORT =
	"This looks like the plain output of Get Many. Export it again with the option 'Sheet Rows'.";

function readJsonGuests(parameters: Parameters): unknown[] {
	try {
		return guestsFromJson(parameters.get('guestsJson'));
	} catch (error) {
		// A template that an empty row fills with nothing is seldom well-formed.
		const placeholders = placeholdersIn(parameters.stored.guestsJson);
		const isUnfilled = placeholders.every((one) => isBlank(parameters.evaluate(one)));
		const { message, description } = toProblem(error);
		throw placeholders.length && isUnfilled ? new MissingValue(message, description) : error;
	}
}

function warnOfDisplacedUntil(run: Run, { displaced }: GuestColumns): void {
	for (const { header } of displaced.filter(({ field }) => field === 'until'))
		run.hint(
			`The column ${show(trim(header))} does not end anyone's access, because of an entry in the option 'Column Names'.`,
			'warning',
			"If that is meant, name it in the option 'Columns to Ignore'.",
		);
}

/** Gives the reader of each item's guests. Headers are matched once for all items. */
export function guestSources(
	run: Run,
	{ audience, mayBeAbsent }: GuestList,
	unusedColumns: UnusedColumns,
	questionAbout: (rows: Array<TableRow<GuestField>>) => Problem | undefined,
): (parameters: Parameters) => Promise<GuestSource> {
	const hasCompanyColumn = run.node.parameters.companySource !== 'fixed';
	const absentCellAdvice = adviceOnAbsentCells(run.context.getParentNodes(run.node.name));
	const choices = lazily(() =>
		guestChoices(readColumnChoices(run, Object.keys(COLUMN_FIELDS) as ColumnField[])),
	);

	function needsOf({ headers }: GuestColumns): Array<Need<GuestField>> {
		const wanted: Array<Need<GuestField>> = [
			{ fields: audience === 'guests' ? ['email', 'guestId', 'bareId'] : ['email'] },
		];
		if (hasCompanyColumn)
			wanted.push({ fields: ['company', 'companyName', 'companyId'], nodeAdvice: ONE_FOR_ALL });
		// Convert to File turns a list into numbered columns, and an empty one into none.
		const isExport = ['company_id', 'id', 'email'].every((header) => headers.includes(header));
		const nodeAdvice = isExport ? PLAIN_EXPORT : absentCellAdvice;
		return mayBeAbsent ? wanted : [...wanted, { fields: ['permissions', 'mailboxes'], nodeAdvice }];
	}

	const needs: ColumnNeeds<GuestField> = {
		noticeHeader(columns) {
			unusedColumns.noteHeaders(columns);
			warnOfDisplacedUntil(run, columns);
			if (mayBeAbsent && !columns.has('permissions', 'mailboxes'))
				run.hint(NO_PERMISSIONS, 'warning');
		},
		notice: unusedColumns.notice,
		noticeBeside: (unused) => unusedColumns.noteAddresses(unused, undefined),
		match: (headers) => tableColumns(headers, audience, hasCompanyColumn, choices()),
		lacks: (columns, rows) => columns.lacking(needsOf(columns), rows && questionAbout(rows)),
	};
	const columnsByKeys = new Map<string, GuestColumns>();

	function fromObjects(
		parameters: Parameters,
		entries: unknown[],
		more: (position: number) => Omit<GuestRow, 'cells' | 'columns' | 'unused'>,
	): GuestSource {
		const chosen = { company: parameters.get('companyId') };
		return entries.map((entry, position) => ({
			subject: `guest number ${position + 1} of the item`,
			open: () => {
				const cells = asGuestEntry(entry);
				const keys = Object.keys(cells);
				const rest = more(position);
				const columns = getOrCreate(columnsByKeys, JSON.stringify([rest.source, keys]), () => {
					// The form's own fields are no columns.
					const matched = jsonColumns(
						keys,
						audience,
						rest.source === 'form' ? undefined : choices(),
					);
					warnOfDisplacedUntil(run, matched);
					return matched;
				});
				const row =
					rest.source === 'json'
						? rowOfCells(cells, columns, needs)
						: { cells, columns, unused: [] };
				return { ...row, chosen, ...rest };
			},
		}));
	}

	function fromForm(parameters: Parameters): GuestSource {
		const stored = formRows(parameters.stored.guests, 'guest');
		checkFormHasGuests(stored);
		return fromObjects(parameters, formRows(parameters.get('guests'), 'guest'), (position) => {
			return {
				source: 'form',
				isUntouched:
					!untouchedPermissionsMeanNone(run.node) &&
					isBlank(fieldOf(stored[position], 'permissions')),
				templateValues: (field) => {
					const template = fieldOf(stored[position], field);
					return template === '='
						? [undefined]
						: placeholdersIn(template).map((one) => parameters.evaluate(one));
				},
			};
		});
	}

	function fromJson(parameters: Parameters): GuestSource {
		const blanksOf = (
			isWanted: (key: string) => boolean,
		): (() => (position: number) => unknown[]) =>
			lazily(() =>
				blanksByGuest(parameters.stored.guestsJson, isWanted, (one) => parameters.evaluate(one)),
			);
		const blanks = { permissions: blanksOf(isPermissionsHeader), until: blanksOf(isUntilHeader) };
		return fromObjects(parameters, readJsonGuests(parameters), (position) => ({
			source: 'json',
			templateValues: (field) => blanks[field]()(position),
		}));
	}

	return inputReader(run, needs, { fields: fromForm, json: fromJson }, (rows, parameters) => {
		const chosen = hasCompanyColumn ? undefined : { company: parameters.get('companyId') };
		return mapLazily(rows, ({ cells, columns, unused, label }) => ({
			label,
			open: () => ({ cells, columns, unused, chosen, absentCellAdvice, source: 'table' as const }),
		}));
	});
}
