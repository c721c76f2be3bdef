// The one place that decides whether a row's permissions are given, empty, unticked or absent.
import { MissingValue, Problem } from '../../../base/problem';
import { fold, sentences } from '../../../base/text';
import { isBlank, isEmptyList, show, textOf, unwrap } from '../../../base/values';
import { fitsCheckbox, readCheckbox } from '../../../table/checkbox';
import { agreed, type Cell } from '../../../table/columns';
import { headerKey } from '../../../table/headers';
import type { GuestOptions } from '../shared/options';
import {
	KNOWN_PERMISSIONS,
	missingPermissions,
	parsePermissions,
	permissionsKey,
} from '../shared/permissions';
import { isOfDataTable } from './guestColumns';
import type { GuestRow } from './guestRow';

const NEARLY_PERMISSIONS = /^(?:guest)?(?:p(?:er|re)m+is|perms$|mailbox(?:access)?$)/;

/** `noLabel` is a form's checkbox group in which nothing is ticked. */
export type Given = string[] | 'empty' | 'unticked' | 'noLabel';

export interface GivenRules extends Pick<GuestOptions, 'allowUnlisted' | 'emptyPermissions'> {
	/** An invitation takes nothing away, so no cell at all may mean none. */
	mayBeAbsent: boolean;
	isTool: boolean;
}

/** What is known of a Mailboxes column once all its rows are read. */
export interface Column {
	rows: number;
	isFilled: boolean;
	/** It is given as the permissions, and has turned out to hold more than yes and no. */
	isNoCheckbox?: boolean;
}

/** An empty text or null. An empty list is a decision, and undefined is a mistake in the workflow. */
function isEmptyValue(value: unknown): boolean {
	return value !== undefined && isBlank(value) && !isEmptyList(value);
}

function parseCheckbox(cell: Cell, { absentCellAdvice }: GuestRow): string[] {
	const { header, value } = cell;
	if (value === '') return [];
	if (isBlank(value) && !isEmptyList(value)) throw missingPermissions(absentCellAdvice);
	const isTicked = readCheckbox(cell);
	if (isTicked !== undefined) return isTicked ? ['mailboxes'] : [];
	throw new Problem(
		'A permission column holds something that is neither yes nor no',
		`${show(header)} is ${show(value)}. true, yes, x, 1 and ✓ grant it; false, no, 0 and an empty cell do not. In a form, label the box "Yes".`,
	);
}

export function namesPermission(value: unknown): boolean {
	return KNOWN_PERMISSIONS.includes(fold(textOf(unwrap(value))));
}

function whenAbsent(row: GuestRow, { mayBeAbsent }: GivenRules): string[] {
	if (!mayBeAbsent) throw missingPermissions(row.absentCellAdvice);
	const stray =
		row.columns.unknown.find((header) => NEARLY_PERMISSIONS.test(headerKey(header))) ??
		row.unused.find(({ value }) => namesPermission(value))?.header;
	if (stray === undefined) return [];
	throw new Problem(
		'The permissions seem to be under another name',
		`${show(stray)} is not read, and an invitation cannot be corrected. Rename it to "Permissions", or add "Permissions" with the value "none".`,
	);
}

function ofCells(row: GuestRow, rules: GivenRules): Given {
	const { cells, columns } = row;
	// Woodpecker's own examples give null for an invitee without permissions.
	const given = columns
		.cells(cells, 'permissions')
		.filter(({ header, value }) => header !== 'guest_permissions' || value !== null);
	// Column Names may give a column of yes and no as the permissions.
	const ticks = columns.isNamed('permissions') ? given.filter(fitsCheckbox) : [];
	const listed = given.filter((cell) => !ticks.includes(cell));
	// In a data table, a box that nobody has touched is null.
	const boxes = [...ticks, ...columns.cells(cells, 'mailboxes')].map((cell) =>
		cell.value === null && isOfDataTable(Object.keys(cells)) ? { ...cell, value: '' } : cell,
	);
	const all = [...listed, ...boxes];
	if (all.length && all.every(({ value }) => isEmptyValue(value)))
		return listed.length || boxes.some(({ value }) => value === null) ? 'empty' : 'unticked';
	if (!listed.length && boxes.length && boxes.every(({ value }) => isEmptyList(value)))
		return 'noLabel';
	const readings = [
		...listed.map((cell) => ({
			...cell,
			parsed: parsePermissions(cell.value, rules.allowUnlisted),
		})),
		...boxes.map((cell) => ({ ...cell, parsed: parseCheckbox(cell, row) })),
	];
	return agreed(readings, permissionsKey) ?? whenAbsent(row, rules);
}

/** What one row says by itself. */
export function givenIn(row: GuestRow, rules: GivenRules): Given {
	// Our own output has null where a row, such as a skipped one, says nothing of permissions.
	const { permissions, status, company_id } = row.cells;
	if (permissions === null && status && company_id) throw missingPermissions();

	let given = ofCells(row, rules);
	if (Array.isArray(given) && given.length) return given;
	if (row.isUntouched && !rules.mayBeAbsent) {
		throw new Problem(
			"Nothing is chosen in 'Permissions'",
			'Choose what the guest should hold. To remove all their permissions, choose None ("none").',
		);
	}
	for (const value of row.templateValues?.('permissions') ?? []) {
		if (isEmptyValue(value)) given = 'empty';
		else if (value === undefined) throw missingPermissions();
	}
	return given;
}

/**
 * A row's permissions, or undefined if its person is to be left alone. An unticked box means no,
 * unless its whole column is empty. A single submission of a form is no column.
 */
export function permissionsFrom(
	given: Given,
	column: Column,
	{ emptyPermissions, isTool }: GivenRules,
): string[] | undefined {
	if (Array.isArray(given)) return given;
	if (emptyPermissions === 'revoke' || (given === 'noLabel' && column.rows === 1)) return [];
	const isUnticked = given !== 'empty' && !column.isNoCheckbox;
	// A model fills in "" for what it does not know.
	if (isUnticked && column.isFilled && !(isTool && given === 'unticked')) return [];
	if (emptyPermissions === 'skip') return undefined;
	throw new MissingValue(
		"'Permissions' is empty",
		sentences(
			isUnticked &&
				'Every cell of that column is empty, as when a look-up in the sheet has broken.',
			'Give "mailboxes" to grant them, or say "none" to remove all permissions.',
			isTool && 'If you do not know which, ask the user.',
		),
		isTool ? '' : "The option 'Empty Permissions' can skip or revoke such rows instead.",
	);
}
