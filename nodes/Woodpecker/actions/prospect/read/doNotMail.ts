// The opt-outs that no known header announces: in any column, among other words, or under a header's own.

import { getOrCreate } from '../../../base/maps';
import { fieldOf, textOf, unwrap } from '../../../base/values';
import type { Cell } from '../../../input/tables/columns';
import { plainKey, wordsOf } from '../../../input/tables/headers';
import type { TableRow } from '../../../input/tables/table';
import { kindOfHeader } from '../../../input/tables/unusedHeaders';
import { DO_NOT_MAIL, OTHER_ADDRESS } from '../../../input/tables/unusedWords';
import { ALL_WORDS } from '../../../input/tables/vocabulary';
import { isDateLike } from '../../../input/values/dateLike';
import { asPositiveInteger } from '../../../input/values/scalars';
import { neitherYesNorNo } from './optOuts';

const KEYS = DO_NOT_MAIL.map(plainKey);
const ADDRESS_KEYS = OTHER_ADDRESS.map(plainKey);
const LONGEST_CELL = 40;
const MOST_WORDS = 4;
// Such a column is about another channel, or about a website's visitors.
const NOT_ABOUT_MAIL = /sms|phone|call|whatsapp|rate|%/i;

interface Kind {
	isName: boolean;
	hasWords: boolean;
	/** Whether a yes under it leaves the person out. */
	isQuestion: boolean;
	isAddress: boolean;
}

function mentions(text: string): boolean {
	const words = wordsOf(text);
	return words.some((_, at) => {
		const rest = plainKey(words.slice(at, at + MOST_WORDS).join(' '));
		return KEYS.some((key) => rest.startsWith(key));
	});
}

function kindOf(header: string, field?: string): Kind {
	const words = wordsOf(header);
	const { isName, isStatus } = kindOfHeader(header);
	const isTags = field === 'tags' || words.some((word) => /^(?:tag|label)s?$/.test(word));
	return {
		isName:
			isName ||
			words.at(-1) === 'name' ||
			['first_name', 'last_name', 'company'].includes(field ?? ''),
		hasWords: isStatus || isTags || field === 'status',
		isQuestion: !field && mentions(header) && !NOT_ABOUT_MAIL.test(header),
		isAddress: /mail/i.test(header) && words.every((word) => ADDRESS_KEYS.includes(word)),
	};
}

export class DoNotMail {
	private readonly kinds = new Map<string, Kind>();

	/** Takes a filled cell of an unused column, and says whether its row has to keep it. */
	readonly notice = (cell: Cell): boolean => {
		const kind = this.kind(cell.header);
		return kind.isQuestion || kind.isAddress || this.says(cell, kind);
	};

	/** The cell that leaves the row's person out. Throws if one is unclear, and none does. */
	cellIn({ cells, columns, unused }: TableRow<string>): Cell | undefined {
		for (const [header, field] of columns.fieldOf) {
			const cell = { header, value: cells[header] };
			if (this.says(cell, this.kind(header, field))) return cell;
		}
		const questions = unused.filter(({ header }) => this.kind(header).isQuestion);
		const found =
			unused.find((cell) => this.says(cell, this.kind(cell.header))) ??
			questions.find(isYesToOptOut);
		const unclear = questions.find((cell) => isYesToOptOut(cell) === undefined);
		if (!found && unclear) throw neitherYesNorNo(unclear, 'optOut');
		return found;
	}

	otherAddressesIn({ unused }: TableRow<string>): unknown[] {
		return unused.filter(({ header }) => this.kind(header).isAddress).map(({ value }) => value);
	}

	private kind(header: string, field?: string): Kind {
		return getOrCreate(this.kinds, header, () => kindOf(header, field));
	}

	private says({ value }: Cell, { isName, hasWords }: Kind): boolean {
		if (isName) return false;
		return [value].flat().some((one) => {
			const text = textOf(fieldOf(one, 'name') ?? one);
			return hasWords
				? mentions(text)
				: text.length <= LONGEST_CELL && KEYS.includes(plainKey(text));
		});
	}
}

/** A count of bounces or complaints is a yes too. */
function isYesToOptOut({ value }: Cell): boolean | undefined {
	const cell = unwrap(value);
	if (isDateLike(cell) || asPositiveInteger(cell) || mentions(textOf(cell))) return true;
	return ALL_WORDS.asTick(cell);
}
