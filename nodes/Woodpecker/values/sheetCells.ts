// A workbook's cells that are more than their text or number.
import { Problem } from '../base/problem';
import { show, textOf } from '../base/values';

/** It is not empty, but has no value that can be used. */
export class UnreadableCell {
	constructor(
		private readonly cause: string,
		private readonly cure: string,
	) {}

	problemIn(field: string): Problem {
		return new Problem(`'${field}' ${this.cause}`, this.cure);
	}
}

/** A number or date with a format. Both are worked out only for the columns that are used. */
export class FormattedCell {
	constructor(
		readonly shown: () => unknown,
		readonly value: () => unknown,
		readonly hidesDay: () => boolean,
	) {}
}

const DECIDING = new Set(
	'companyId guestId bareId permissions mailboxes until start optOut optIn'.split(' '),
);

/** Text that may be mailed is what the cell shows. IDs, ticks and dates are what it holds. */
export function cellAs(field: string | undefined, cell: unknown): unknown {
	if (!(cell instanceof FormattedCell)) return cell;
	if (field === 'until' && cell.hidesDay()) {
		return new UnreadableCell(
			'does not show a day',
			`It shows ${show(cell.shown())}. Write the last day in full, such as 2026-02-28, in a format that shows the day.`,
		);
	}
	if (!field || DECIDING.has(field)) return cell.value();
	const shown = cell.shown();
	if (field !== 'phone' && field !== 'company') return shown;
	// A format may add a phone number's leading zero, but may not drop or group the digits of an ID.
	const [value, text] = [cell.value(), textOf(shown)];
	const digits = field === 'phone' ? text.replace(/\D/g, '') : text;
	return digits.includes(String(value)) ? shown : value;
}
