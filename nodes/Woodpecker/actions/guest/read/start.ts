// Whether a row's access is yet to begin.

import { raise, toProblem } from '../../../base/problem';
import { show } from '../../../base/show';
import { trim } from '../../../base/text';
import { textOf } from '../../../base/values';
import type { Cell } from '../../../input/tables/columns';
import { parseText } from '../../../input/values/cell';
import {
	dayAt,
	isRange,
	momentOf,
	readingsOf,
	startOfRange,
	twoReadings,
	unreadableDate,
} from '../../../input/values/date';
import { isNothing } from '../../../input/values/exported';
import { isStartHeader } from './guestColumns';
import type { GuestRow } from './guestRow';
import type { DateRules } from './until';

const FIELD = 'Start';
const YEAR = /(?<!\d)\d{4}(?!\d)/;

/** The first day, if it is after today. A date that has passed in every reading needs no more care. */
function dayToCome(given: unknown, rules: DateRules): string | undefined {
	const { now, timeZone, dateOrder } = rules;
	const value = startOfRange(given);
	const written = parseText(value, FIELD);
	const today = dayAt(now, timeZone);

	const days = readingsOf(written, dateOrder).map((reading) =>
		dayAt(momentOf(reading, timeZone) ?? raise(unreadableDate(value, FIELD)), timeZone),
	);
	const toCome = days.filter((day) => day > today).sort();
	if (toCome.length && toCome.length < days.length) throw twoReadings(value, FIELD, days);

	// A year alone, or beside a month in another language.
	const year = YEAR.exec(written)?.[0];
	const isEarlierYear = !!year && year < today.slice(0, 4);
	if (days.length && year !== written) return toCome.at(-1);
	return isEarlierYear ? undefined : raise(unreadableDate(value, FIELD));
}

function startsOf({ cells, columns, unused }: GuestRow): Cell[] {
	return [
		...columns.cells(cells, 'start'),
		// A start that is not read, as one that Column Names has displaced, still holds its row back.
		...unused.filter(({ header }) => isStartHeader(header)),
		...columns.cells(cells, 'until').filter(({ value }) => isRange(value)),
	].filter(({ value }) => !isNothing(value) && !/^\s*[-–—]\s*$/.test(textOf(value)));
}

export interface LaterStart {
	cause: string;
	nodeAdvice?: string;
	/** False if the cell cannot be read, as when it says TBD. */
	isCertain: boolean;
}

/** Neither kind fails its row, because one new hire must not hold up the others. */
export function laterStartOf(row: GuestRow, rules: DateRules): LaterStart | undefined {
	for (const { header, value } of startsOf(row)) {
		const column = `The column ${show(trim(header))}`;
		try {
			const day = dayToCome(value, rules);
			if (!day) continue;
			const cause = `${column} says that this access starts on ${day}.`;
			return { cause, isCertain: true };
		} catch (error) {
			const { sheetAdvice, nodeAdvice } = toProblem(error);
			const cause = `${column} does not say for sure whether this access has started. ${sheetAdvice}`;
			return { cause, nodeAdvice, isCertain: false };
		}
	}
	return undefined;
}
