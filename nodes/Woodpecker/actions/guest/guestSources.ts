import { once } from '../../base/once';
import { MissingValue, Problem, raise, toProblem } from '../../base/problem';
import { fieldOf, isBlank } from '../../base/values';
import { missing } from '../../input/cell';
import type { Cells } from '../../input/columns';
import {
	isPermissionsHeader,
	jsonColumns,
	tableColumns,
	type Audience,
	type GuestColumns,
} from '../../input/guestColumns';
import { GuestRow } from '../../input/guestRow';
import {
	asGuestEntry,
	checkFormHasGuests,
	guestsFromJson,
	guestWithoutIdentity,
} from '../../input/guests';
import { formRows } from '../../input/list';
import { ABSENT_CELL } from '../../input/permissions';
import {
	parseNamedReference,
	parsePersonReference,
	type NamedReference,
	type PersonReference,
} from '../../input/reference';
import { oneOf } from '../../input/scalars';
import { placeholdersIn, placeholdersOfKey } from '../../input/templates';
import type { Parameters } from '../../parameters/parameters';
import type { Run } from '../../runner/run';
import { tableReader, type TableMode } from '../table';

/** The unchecked guests of one item, in one of the input modes. */
export interface GuestSource {
	entries: unknown[];
	/** Only for input that was read as a table: each entry's line, if it has one. */
	labels?: Array<string | undefined>;
	row: (entry: unknown) => GuestRow;
	company: (row: GuestRow) => NamedReference;
	reference: (row: GuestRow, entry: unknown) => PersonReference;
	/** For a guest who is given no permissions: the values that a template built that from. */
	templateValues?: (position: number) => unknown[];
}

const parseInputMode = oneOf(['fields', 'json', 'autoMap', 'file']);

/** Gives the reader of each item's guests. Headers are matched once for all items. */
export function guestSources(
	run: Run,
	audience: Audience,
	/** False for an operation that takes nothing away. */
	needsPermissions: boolean,
): (parameters: Parameters) => Promise<GuestSource> {
	const hasCompanyColumn = run.node.parameters.companySource !== 'fixed';
	const isExtended = run.features.readsMoreHeaders;
	const tableOf = tableReader(
		run,
		(headers) => tableColumns(headers, audience, hasCompanyColumn, isExtended),
		checkColumns,
	);
	const columnsByKeys = new Map<string, GuestColumns>();

	function objectRow(entry: unknown): GuestRow {
		const cells = asGuestEntry(entry);
		const keys = Object.keys(cells);
		const columns = once(columnsByKeys, JSON.stringify(keys), () =>
			jsonColumns(keys, audience, isExtended),
		);
		return new GuestRow(cells, columns);
	}

	function chosenCompany(parameters: Parameters): () => NamedReference {
		const locator = parameters.get('companyId');
		return () => parseNamedReference(locator, 'Company');
	}

	function fromForm(parameters: Parameters): GuestSource {
		const stored = formRows(parameters.stored.guests, 'guest');
		checkFormHasGuests(stored);
		return {
			entries: formRows(parameters.get('guests'), 'guest'),
			row: objectRow,
			company: chosenCompany(parameters),
			reference: (_, entry) => parsePersonReference(fieldOf(entry, 'guestId'), 'Guest'),
			templateValues: (position) => {
				const permissions = fieldOf(stored[position], 'permissions');
				if (run.features.needsExplicitNone && needsPermissions && isBlank(permissions))
					throw nothingChosen();
				return permissions === '='
					? [undefined]
					: placeholdersIn(permissions).map((one) => parameters.evaluate(one));
			},
		};
	}

	function fromJson(parameters: Parameters): GuestSource {
		let values: unknown[] | undefined;
		return {
			entries: readJsonGuests(parameters),
			row: objectRow,
			company: chosenCompany(parameters),
			reference: (row) => row.reference() ?? raise(guestWithoutIdentity()),
			templateValues: () =>
				(values ??= placeholdersOfKey(parameters.stored.guestsJson, isPermissionsHeader).map(
					(one) => parameters.evaluate(one),
				)),
		};
	}

	function checkColumns(columns: GuestColumns): void {
		columns.require(audience === 'guests' ? ['email', 'guestId', 'bareId'] : ['email']);
		if (hasCompanyColumn) {
			const advice = "Or set 'Company Source' to choose one company for all rows.";
			columns.require(['company', 'companyName', 'companyId'], advice);
		}
		if (needsPermissions) columns.require(['permissions', 'mailboxes'], ABSENT_CELL);
	}

	async function fromTable(parameters: Parameters, mode: TableMode): Promise<GuestSource> {
		const { columns, rows } = await tableOf(parameters, mode);
		return {
			entries: rows.map(({ cells }) => cells),
			labels: rows.map(({ label }) => label),
			row: (entry) => new GuestRow(entry as Cells, columns),
			company: hasCompanyColumn ? (row) => row.company() : chosenCompany(parameters),
			reference: (row) => row.reference() ?? raise(missing('Email')),
		};
	}

	return async (parameters) => {
		const mode = parseInputMode(parameters.get('inputMode'), 'Input Mode');
		if (mode === 'fields') return fromForm(parameters);
		return mode === 'json' ? fromJson(parameters) : await fromTable(parameters, mode);
	};
}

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

function nothingChosen(): Problem {
	return new Problem(
		"Nothing is chosen in 'Permissions'",
		'Choose what the guest should hold. To remove all their permissions, choose None ("none").',
	);
}
