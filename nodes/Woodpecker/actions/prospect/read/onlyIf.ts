// The option Only If: which values a person's rows must have in a column.
import { getOrCreate, lazily } from '../../../base/collections';
import { MissingValue, Problem } from '../../../base/problem';
import { fold, listed, singleSpaced, trim } from '../../../base/text';
import { fieldOf, isBlank, show } from '../../../base/values';
import type { Run } from '../../../runner/run';
import type { Columns } from '../../../table/columns';
import { isHeaderOf } from '../../../table/headers';
import type { TableRow } from '../../../table/readTables';
import { parseText } from '../../../values/cell';
import { formRows, listOf } from '../../../values/list';
import type { Parameters } from '../../../values/parameters';
import { textsIn } from './optOuts';

export const EMPTY = '(empty)';
// Wrapped, so that a part that is repeated, as in "Yes, now, Yes, later", is kept.
const parseValues = listOf((value, field) => [parseText(value, field)], /,/);

/** A column's header, or the path that dragging gives for one that is inside another. */
function headersNamed(column: string, headers: string[], paths?: Map<string, string>): string[] {
	const ways = [
		(header: string): boolean => trim(paths?.get(header) ?? header) === column,
		(header: string): boolean => isHeaderOf(column, paths?.get(header) ?? header),
		(header: string): boolean => !/[.[]/.test(column) && isHeaderOf(column, header),
	];
	return ways.map((fits) => headers.filter(fits)).find(({ length }) => length) ?? [];
}

/** A value may hold commas, so it is sought in the text of all that are allowed. */
const inCommas = (text: string): string => `,${singleSpaced(fold(text)).replace(/ ?, ?/g, ',')},`;

export class OnlyIf {
	/** Columns are matched once for all items, and so by the first item's options. */
	readonly names = lazily(() =>
		formRows(
			this.run.parameters(0).collection('options').optional('onlyIf', 'Only If', Object),
			'condition',
		).map((condition) => parseText(fieldOf(condition, 'column'), 'Only If: Column')),
	);

	private readonly byColumns = new Map<Columns<string>, string[][]>();
	private readonly byHeader = new Map<string, boolean>();

	constructor(private readonly run: Run) {}

	mayRead(header: string): boolean {
		if (!this.names().length) return false;
		return getOrCreate(this.byHeader, header, () =>
			this.names().some((name) => headersNamed(name, [header]).length),
		);
	}

	/** For each condition, the headers that it is about. */
	headersIn(columns: Columns<string>): string[][] {
		return getOrCreate(this.byColumns, columns, () =>
			this.names().map((name) => headersNamed(name, columns.headers, columns.paths)),
		);
	}

	/** Why the row falls short, if it does. It also has the columns inside its columns. */
	unmetBy({ cells, columns, unused }: TableRow<string>, item: Parameters): string | undefined {
		const reasons = this.names().map((name, at) => {
			const headers = this.headersIn(columns)[at];
			if (!headers.length) throw noColumn(name, columns);
			if (headers.some((header) => columns.isSetAside(header) && !columns.fieldOf.has(header))) {
				const cure = `It is ${show(name)}. Take it out of 'Columns to Ignore'.`;
				throw new Problem("'Only If' names a column that is to be ignored", '', cure);
			}
			const allowed = parseValues(
				item.get(`options.onlyIf.condition.${at}.values`),
				'Only If: Values',
			);
			const other = headers
				.map((header) => cells[header] ?? unused.find((cell) => cell.header === header)?.value)
				.flatMap(shownValues)
				.find((text) => !inCommas(allowed.join()).includes(inCommas(text)));
			const says = other === EMPTY ? 'is empty' : `says ${show(other)}`;
			return other && `The column ${show(name)} ${says}, which 'Only If' does not allow.`;
		});
		return reasons.find(Boolean);
	}
}

/** As Only If compares them, and a dry run counts them. */
export function shownValues(value: unknown): string[] {
	const texts = textsIn(value);
	return texts.length ? texts : [isBlank(value) ? EMPTY : '(unreadable)'];
}

function noColumn(name: string, { headers, paths }: Columns<string>): Problem {
	const names = headers.map((header) => show(paths?.get(header) ?? header));
	return new MissingValue(
		"The input lacks a column that 'Only If' names",
		() => `It has no column ${show(name)}. Its columns are ${listed(names, 20)}.`,
		"Correct the name in 'Only If'.",
	);
}
