// The unused columns of dates that may say when access ends, and the rows that they put in doubt.
import { getOrCreate } from '../../../base/collections';
import type { Problem } from '../../../base/problem';
import { textOf } from '../../../base/values';
import type { Cell } from '../../../table/columns';
import { meansNoEnd, valuesIn, type HeaderKind } from '../../../table/unusedColumnKinds';
import { isNothing } from '../../../values/cell';
import { isDateLike, isSerialLike } from '../../../values/dateLike';
import type { RequestedChange } from '../shared/requestedChange';

const LEAST_ROWS_OF_EVENT = 5;
const LEAST_SHARE_OF_EVENT = 0.8;
// So many cells are kept of a column that has shown no date yet, in case one follows.
const MOST_TEXTS_KEPT = 1000;
const DAY_WITHOUT_YEAR = /^\s*(?:\d\d?\/\d\d?|\d\d?\.\d\d?\.|\d\d[.-]\d\d)\s*$/;

interface Column {
	kind: HeaderKind;
	/** The first cell of each kind. */
	date?: unknown;
	serial?: unknown;
	otherValues: number;
	grantsWithDate: number;
	isAllPast: boolean;
}

function exampleOf({ date, serial, otherValues }: Column): unknown {
	return date ?? (otherValues ? undefined : serial);
}

function isDayWithoutYear(value: unknown, { namesEnd }: HeaderKind): boolean {
	return namesEnd && DAY_WITHOUT_YEAR.test(textOf(value));
}

export class DateColumns {
	private readonly columns = new Map<string, Column>();
	private grants = 0;

	constructor(private readonly isPast: (value: unknown) => boolean) {}

	/** Takes a filled cell, and says whether its row has to keep it. */
	notice({ header, value }: Cell, kind: HeaderKind): boolean {
		if (kind.isNote || kind.isPastEvent) return false;
		const column = getOrCreate(this.columns, header, (): Column => {
			return { kind, otherValues: 0, grantsWithDate: 0, isAllPast: !kind.speaksOfEnd };
		});
		for (const one of column.date === undefined ? valuesIn(value) : []) {
			if (isDateLike(one)) column.date = one;
			else if (meansNoEnd(one) || isNothing(one)) continue;
			else if (!kind.isNumber && isSerialLike(one)) column.serial ??= one;
			else column.otherValues++;
		}
		return column.date !== undefined || kind.namesEnd || column.otherValues <= MOST_TEXTS_KEPT;
	}

	/** For each row, once all cells were noticed. */
	noteRow(unused: readonly Cell[], grants: boolean): void {
		if (grants) this.grants++;
		for (const { header, value } of unused) {
			const column = this.columns.get(header);
			if (!column) continue;
			if (grants && isDayWithoutYear(value, column.kind)) column.date ??= value;
			if (!column.isAllPast || exampleOf(column) === undefined) continue;
			const dates = valuesIn(value).filter((one) => isDateLike(one) || isSerialLike(one));
			if (grants && dates.length) column.grantsWithDate++;
			column.isAllPast = dates.every(this.isPast);
		}
	}

	/** By header, an example from each column in question, once all rows were noted. */
	get questioned(): Map<string, unknown> {
		const open = [...this.columns].filter(
			([, column]) => exampleOf(column) !== undefined && !this.recordsEvent(column),
		);
		return new Map(open.map(([header, column]) => [header, exampleOf(column)]));
	}

	/** The headers of the columns that pass by their dates alone. */
	get events(): string[] {
		return [...this.columns].flatMap(([header, column]) =>
			this.recordsEvent(column) ? header : [],
		);
	}

	/** Nobody grants to a list of people who have all left. */
	private recordsEvent({ isAllPast, grantsWithDate }: Column): boolean {
		const { grants } = this;
		return (
			isAllPast && grants >= LEAST_ROWS_OF_EVENT && grantsWithDate >= LEAST_SHARE_OF_EVENT * grants
		);
	}
}

// The questions that leave no doubt about who is meant, and so hold up only their own row.

const NO_DATE = /^\s*(?:[-–—]+|no|none|false)\s*$/i;

/** The columns of dates that are in question, and the error that asks about them. */
export interface DateQuestion {
	headers: string[];
	problem: Problem;
}

export interface RowQuestions {
	unused: readonly Cell[];
	/** A word such as Terminated. */
	end?: Problem;
	/** An Until that has passed in the workflow's time zone, and perhaps not in the user's. */
	timeZone?: Problem;
}

/** People write a dash or a no where there is no date. */
function standsForEmpty(value: unknown): boolean {
	return isNothing(value) || NO_DATE.test(textOf(value)) || value === false;
}

export function doubtOf(
	{ unused, end, timeZone }: RowQuestions,
	question: DateQuestion | undefined,
	isPast: (value: unknown) => boolean,
): RequestedChange['doubt'] {
	const values = unused
		.filter(({ header }) => question?.headers.includes(header))
		.flatMap(({ value }) => valuesIn(value))
		.filter((value) => !standsForEmpty(value));
	const ofDates = (isInDoubt: boolean): Problem | undefined =>
		isInDoubt ? question?.problem : undefined;
	const ofGrant = end ?? ofDates(!values.every(meansNoEnd));
	const ofRevocation = timeZone ?? ofDates(!values.every(isPast));
	return (ofGrant ?? ofRevocation) && { ofGrant, ofRevocation };
}
