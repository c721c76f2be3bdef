import { getOrCreate } from '../base/collections';
import { MissingValue, Problem } from '../base/problem';
import { fold, listed, sentences, singleSpaced } from '../base/text';
import { isBlank, show } from '../base/values';
import type { Parser } from '../values/cell';
import {
	isAmong,
	isHeaderOf,
	matchHeader,
	NO_CHOICES,
	type ColumnChoices,
	type NamedColumn,
} from './headers';
import type { Fields } from './knownColumns';

export type Cells = Record<string, unknown>;
export type Cell = { header: string; value: unknown };

/** Google Sheets adds it to every row. */
export const ROW_NUMBER = 'row_number';

const MOST_HEADERS_SHOWN = 20;
// What n8n's sheet and file readers call a column that has no header.
const UNNAMED = /^(?:\s*|__EMPTY(?:_\d+)?|col_\d+|row)$/;
const WRAPPERS = ['body', 'fields', 'data', 'properties'];

function quoted(headers: string[]): string {
	return listed(headers.map(show), MOST_HEADERS_SHOWN);
}

function lines(...parts: Array<string | undefined>): string {
	return parts.map((part) => (part ? `${part}\n` : '')).join('');
}

function likelyCause(headers: string[]): [cure: string, nodeCure: string] | undefined {
	const joined = headers.find((header) => /[,;\t|]/.test(header));
	if (headers.some((header) => /^\ufeff?sep=/i.test(header)))
		return ['The file starts with a "sep=" line. Remove it.', 'Or start reading at line 2.'];
	if (headers.some((header) => UNNAMED.test(header))) {
		return [
			'Some have no name, so there is probably a title above the header row. Remove it.',
			'Or start reading at the header row.',
		];
	}
	if (joined !== undefined && headers.length === 1) {
		return [
			'That is several headers in one, so the file was read with the wrong separator.',
			"Set 'Delimiter' in the node that reads it.",
		];
	}
	const wrapper = headers.find((header) => WRAPPERS.includes(header));
	if (!wrapper) return undefined;
	return ['', `If the columns are inside "${wrapper}", take them out with Edit Fields first.`];
}

/** Refuses cells that stand for one field and give different values. */
export function agreed<Value>(
	readings: Array<Cell & { parsed: Value }>,
	keyOf: (value: Value) => string = (value) => singleSpaced(fold(JSON.stringify(value))),
): Value | undefined {
	const [first, ...others] = readings;
	const other = others.find(({ parsed }) => keyOf(parsed) !== keyOf(first.parsed));
	if (!other) return first?.parsed;
	throw new Problem(
		'Two columns for the same field disagree',
		`${show(first.header)} is ${show(first.value)}, but ${show(other.header)} is ${show(other.value)}. Remove or rename one of them.`,
	);
}

/** A table has to have a column for one of these fields. */
export interface Need<Field extends string> {
	fields: Field[];
	nodeAdvice?: string;
}

/** Which of a table's headers stand for which field. */
export class Columns<Field extends string> {
	readonly ignored: string[] = [];
	/** Those of the ignored that the user has not set aside. */
	readonly unknown: string[] = [];

	/** The columns that an entry of Column Names keeps from being their own field. */
	readonly displaced: Array<NamedColumn<Field>> = [];
	readonly fieldOf = new Map<string, Field>();
	/** Where the columns stand that were taken from inside another, as in "marketing.status". */
	readonly paths?: Map<string, string>;
	/** For each field, its headers by rank. */
	private readonly byField = new Map<Field, string[][]>();

	constructor(
		readonly headers: string[],
		private readonly fields: Fields<Field>,
		private readonly choices: ColumnChoices<Field> = NO_CHOICES,
	) {
		const { named, alike = [], adding = [], judgesReplaced } = choices;
		const areAlike = (one: Field, other: Field): boolean =>
			one === other || alike.some((group) => group.includes(one) && group.includes(other));
		const all = new Set(headers);
		for (const header of headers) {
			// n8n gives a repeated header a number.
			const original = header.replace(/_\d+$/, '');
			const known =
				matchHeader(header, fields) ??
				(all.has(original) ? matchHeader(original, fields) : undefined);
			const chosen = named.find((one) => isHeaderOf(one.header, header));
			const rivals = named.filter(
				({ field }) => known && !adding.includes(field) && areAlike(field, known.field),
			);
			const match = chosen ? { field: chosen.field, rank: 0 } : !rivals.length && known;

			const isDisplaced =
				known && (!match || match.field !== known.field) && !this.isSetAside(header);
			if (isDisplaced) this.displaced.push({ field: known.field, header });
			if (match && (chosen || !this.isSetAside(header))) {
				(getOrCreate(this.byField, match.field, () => [])[match.rank] ??= []).push(header);
				this.fieldOf.set(header, match.field);
				continue;
			}
			this.ignored.push(header);
			const isReplaced = !judgesReplaced && rivals.some((rival) => !this.isAbsent(rival));
			if (!isReplaced && !this.isSetAside(header)) this.unknown.push(header);
		}
		for (const [field, ranks] of this.byField) this.byField.set(field, ranks.filter(Boolean));
	}

	/** The columns that the user has named, and that the table does not have. */
	get absent(): Array<NamedColumn<Field>> {
		return this.choices.named.filter((one) => this.isAbsent(one));
	}

	/** Whether the user has said which column holds this field. */
	isNamed(field: Field): boolean {
		return this.choices.named.some((one) => one.field === field);
	}

	isSetAside(header: string): boolean {
		return isAmong(this.choices.ignored, header);
	}

	private isAbsent({ header }: NamedColumn<Field>): boolean {
		return !this.headers.some((one) => isHeaderOf(header, one));
	}

	get fieldCount(): number {
		return this.byField.size;
	}

	has(...fields: Field[]): boolean {
		return fields.some((field) => this.byField.has(field));
	}

	/** The cells that a row has for a field, blank ones included, of the best rank that is filled. */
	cells(row: Cells, field: Field, isWanted: (cell: Cell) => boolean = () => true): Cell[] {
		const ranks = (this.byField.get(field) ?? []).map((headers) =>
			headers
				.filter((header) => Object.hasOwn(row, header))
				.map((header) => ({ header, value: row[header] }))
				.filter(isWanted),
		);
		const isFilled = (cells: Cell[]): boolean => cells.some(({ value }) => !isBlank(value));
		return (this.fields[field]?.isExclusive ? undefined : ranks.find(isFilled)) ?? ranks[0] ?? [];
	}

	/** A field's value, or undefined if the row has only blanks for it. */
	read<Value>(
		row: Cells,
		field: Field,
		parse: Parser<Value>,
		isWanted?: (cell: Cell) => boolean,
	): Value | undefined {
		const label = this.fields[field]?.names[0] ?? field;
		const filled = this.cells(row, field, isWanted).filter(({ value }) => !isBlank(value));
		return agreed(filled.map((cell) => ({ ...cell, parsed: parse(cell.value, label) })));
	}

	/** One error for all needs that no column meets, which also puts any `question` about the others. */
	lacking(needs: Array<Need<Field>>, question?: Problem): Problem | undefined {
		const unmet = needs.filter(({ fields }) => !this.has(...fields));
		if (!unmet.length) return undefined;
		const namesOf = ({ fields }: Need<Field>): string[] =>
			fields.flatMap((field) => this.fields[field]?.names.slice(0, 1) ?? []);
		const seen = this.headers.filter((header) => header !== ROW_NUMBER);
		const chosen = this.absent.filter(({ field }) =>
			unmet.some(({ fields }) => fields.includes(field)),
		);
		const message = `The input has no ${unmet.map((need) => `'${namesOf(need)[0]}' column`).join(', and no ')}`;
		const has = sentences(
			seen.length ? `Its columns are ${quoted(seen)}.` : 'It has no columns at all.',
			...chosen.map(({ header }) => `It needs one that is named ${show(header)}.`),
		);
		const likely = !chosen.length && likelyCause(seen);
		if (likely) return new MissingValue(message, sentences(has, likely[0]), likely[1]);

		const unnamed = unmet.filter(
			({ fields }) => !chosen.some(({ field }) => fields.includes(field)),
		);
		const renamings = unnamed.map((need) => `one ${namesOf(need).map(show).join(' or ')}`);
		return new MissingValue(
			message,
			lines(has, question && `${question.message}. ${question.opening}`),
			lines(
				question?.nodeAdvice ?? "Say which column is which in the option 'Column Names'.",
				...unnamed.map(({ nodeAdvice }) => nodeAdvice),
			),
			sentences(renamings.length && `Name ${renamings.join(', and ')}.`, question?.sheetCure),
		);
	}

	describe(alsoReads?: (header: string) => boolean): string {
		const ignored = new Set(this.ignored.filter((header) => !alsoReads?.(header)));
		const used = this.headers.filter((header) => !ignored.has(header));
		const contests = [...this.byField].map(([field, [best, ...others]]) => {
			const use = this.fields[field]?.isExclusive ? '' : ', unless it is empty';
			return others.length && `${quoted(best)} wins over ${quoted(others.flat())}${use}.`;
		});
		return sentences(
			`Columns used: ${quoted(used) || 'none'}.`,
			`Ignored: ${quoted([...ignored]) || 'none'}.`,
			...contests,
		);
	}
}
