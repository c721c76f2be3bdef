// What people do to a list. Damage that yields another valid list is left out, because nothing can
// tell it from an owner who meant that:
// - a row that is deleted, or a value that is swapped for the opposite one;
// - one blanked cell of a Mailboxes column, where an empty box means no;
// - an email that is more than two letters off and has another name before the @, which is a
//   person who is not a guest yet;
// - the wrong client in a client's only row, which is a list that does not name that client.
import fc from 'fast-check';

import { STRAY_QUOTE } from './writing';

const withCell = (table, row, column, change) => ({
	...table,
	rows: table.rows.with(row, table.rows[row].with(column, change(table.rows[row][column]))),
});
const isText = (cell) => typeof cell === 'string' && cell.length > 2;

/** Each gives the damaged table, or nothing if it does not apply. */
export const DAMAGES = {
	'a cell blanked'(table, { row, column }) {
		const isAnotherList = column === 2 && table.hasCheckboxes;
		return !isAnotherList && withCell(table, row, column, () => '');
	},
	'the permissions column blanked': (table) => ({
		...table,
		rows: table.rows.map((cells) => cells.with(2, Array.isArray(cells[2]) ? [] : '')),
	}),
	'a letter dropped'(table, { row, column, at }) {
		const cell = table.rows[row][column];
		return (
			isText(cell) &&
			withCell(
				table,
				row,
				column,
				() => cell.slice(0, at % cell.length) + cell.slice((at % cell.length) + 1),
			)
		);
	},
	'two letters swapped'(table, { row, column, at }) {
		const cell = table.rows[row][column];
		if (!isText(cell)) return undefined;
		const n = at % (cell.length - 1);
		return withCell(
			table,
			row,
			column,
			() => cell.slice(0, n) + cell[n + 1] + cell[n] + cell.slice(n + 2),
		);
	},
	'a tag dropped': (table, { row }) =>
		table.rows[row][1].includes('+wp') &&
		withCell(table, row, 1, (cell) => cell.replace('+wp', '')),
	"a formula's error": (table, { row, column }) => withCell(table, row, column, () => '#REF!'),
	'a ticked label that says no': (table, { row, at }) =>
		Array.isArray(table.rows[row][2]) &&
		withCell(table, row, 2, () => [
			['Can only view campaigns', 'Give read-only access', '❌ Mailboxes'][at % 3],
		]),
	'the header sorted down': (table, { row }, mode) =>
		!['fields', 'json', 'form'].includes(mode) && { ...table, headerAt: row + 1 },
	'a stray quote': (table, { row, column }, mode) =>
		mode === 'csv' && withCell(table, row, column, (cell) => STRAY_QUOTE + cell),
	'two stray quotes'(table, { row, at }, mode) {
		const later = row + 1 + (at % 3);
		if (mode !== 'csv' || later >= table.rows.length) return undefined;
		const plain = { ...table, rows: table.rows.map((cells) => cells.with(3, 'note')) };
		return withCell(
			withCell(plain, row, 3, (cell) => STRAY_QUOTE + cell),
			later,
			3,
			(cell) => cell + STRAY_QUOTE,
		);
	},
	'the wrong client'(table, { row, at }) {
		const { clientName } = table.people[row];
		const others = ['Acme, Ltd', 'Borealis', 'Café Müller'].filter((name) => name !== clientName);
		const hasOtherRow = table.rows.some(([client], n) => n !== row && client === clientName);
		return hasOtherRow && withCell(table, row, 0, () => others[at % 2]);
	},
};

export const damage = fc.record({
	kind: fc.constantFrom(...Object.keys(DAMAGES)),
	row: fc.nat(7),
	column: fc.nat(2),
	at: fc.nat(40),
});

/** `second` may not touch the row's client or person again, which could make it a stranger's row. */
export function damaged(table, mode, first, second) {
	const kinds = [];
	let result = table;
	for (const one of [first, second]) {
		const isAllowed = one && (one === first || /sorted down|permissions column/.test(one.kind));
		const next =
			isAllowed && DAMAGES[one.kind](result, { ...one, row: one.row % table.rows.length }, mode);
		if (next) kinds.push(one.kind);
		result = next || result;
	}
	return { table: result, kinds };
}
