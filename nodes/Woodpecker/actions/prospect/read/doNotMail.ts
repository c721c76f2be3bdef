// The opt-outs that no known header announces: in any column, among other words, or under a header's own.

import { getOrCreate } from '../../../base/collections';
import { trim } from '../../../base/text';
import { show, textOf, unwrap } from '../../../base/values';
import { asTick } from '../../../table/checkbox';
import type { Cell } from '../../../table/columns';
import { plainKey, wordsOf } from '../../../table/headers';
import type { TableRow } from '../../../table/readTables';
import { kindOfHeader } from '../../../table/unusedColumnKinds';
import { DO_NOT_MAIL, NOTES, OTHER_ADDRESS } from '../../../table/unusedColumnWords';
import { checkEncoding, hasLostLetters } from '../../../values/cell';
import { isDateLike } from '../../../values/dateLike';
import { asPositiveInteger, wordOf } from '../../../values/scalars';
import {
	isConsentToOtherChannel,
	neitherYesNorNo,
	saidBy,
	textsIn,
	withoutChoice,
} from './optOuts';

const KEYS = DO_NOT_MAIL.map(plainKey);
const ADDRESS_KEYS = OTHER_ADDRESS.map(plainKey);
const NOTE_KEYS = NOTES.map(plainKey);
const LONGEST_CELL = 40;
const LONGEST_NOTE = 100;
const MOST_WORDS = 4;
// Such a column is about another channel, a website's visitors or a guess.
const NOT_ABOUT_MAIL = ['sms', 'phone', 'call', 'calls', 'whatsapp', 'rate', 'risk', 'score'];
// As in "not bounced", and in the names of the verifiers NeverBounce and ZeroBounce.
const NEGATIONS = ['not', 'never', 'zero'];
// Of someone whom this node has left out, and of an address that Woodpecker cannot mail.
const OWN_STATUSES = ['skipped', 'invalid'];
const COMPANIES = ['account', 'employer', 'business', 'brand'];

interface Kind {
	isName: boolean;
	/** Whether a cell under it counts only if it speaks of mail, as under "SMS Consent". */
	isOtherChannel: boolean;
	hasWords: boolean;
	isNote: boolean;
	/** It may be a company's, such as "Complaint handling for banks". */
	isDescription: boolean;
	isStatus: boolean;
	/** Whether a yes under it leaves the person out. */
	isQuestion: boolean;
	isAddress: boolean;
}

function startsWithPhrase(words: string[]): boolean {
	const first = words.slice(0, MOST_WORDS);
	return first.some((_, last) => KEYS.includes(plainKey(first.slice(0, last + 1).join(' '))));
}

function mentions(text: string): boolean {
	const words = wordsOf(text);
	return words.some(
		(_, at) =>
			!NEGATIONS.includes(words[at - 1]) && startsWithPhrase(words.slice(at, at + MOST_WORDS)),
	);
}

/** Whether a heading, up to any dash or bracket, is one of our phrases. */
function namesOptOuts(heading: string): boolean {
	const parts = heading.slice(0, LONGEST_NOTE).split(/[-–—([]/);
	return parts.some((_, last) => KEYS.includes(plainKey(parts.slice(0, last + 1).join(' '))));
}

/** It starts with a phrase or its plural. But "Bounces removed" is a list that was cleaned of them. */
export function namesOptOutTab(name: string): boolean {
	const isPhrase = (key: string): boolean => KEYS.some((one) => [one, `${one}s`].includes(key));
	const [, first = '', last = ''] = /^(.*\p{L}) (\p{L}+)$/u.exec(trim(name)) ?? [];
	if (isPhrase(plainKey(first)) && kindOfHeader(last).endedIf) return false;
	return wordsOf(name).some((_, at, all) => isPhrase(plainKey(all.slice(0, at + 1).join(' '))));
}

function kindOf(header: string, field?: string): Kind {
	const words = wordsOf(header);
	const { isName, isStatus } = kindOfHeader(header);
	const isTags = field === 'tags' || words.some((word) => /^(?:tag|label)s?$/.test(word));
	const hasWords = isStatus || isTags || field === 'status';
	const isOtherName = words.at(-1) === 'name' || COMPANIES.includes(words.join());
	const isAnyName =
		isName || isOtherName || ['first_name', 'last_name', 'company'].includes(field ?? '');
	const isAboutMail = !header.includes('%') && !words.some((word) => NOT_ABOUT_MAIL.includes(word));
	return {
		isName: isAnyName && !hasWords,
		isOtherChannel: !field && isConsentToOtherChannel(header),
		hasWords,
		isNote: words.some((word) => NOTE_KEYS.includes(word)),
		isDescription: words.includes('description'),
		// The field State is a part of the address.
		isStatus: field ? field === 'status' : isStatus || /(?:status|stage)\s*$/i.test(header),
		isQuestion: !field && mentions(header) && isAboutMail,
		isAddress: /mail/i.test(header) && words.every((word) => ADDRESS_KEYS.includes(word)),
	};
}

export class DoNotMail {
	private readonly kinds = new Map<string, Kind>();

	/** Takes a filled cell of an unused column, and says whether its row has to keep it. */
	readonly notice = (cell: Cell): boolean => {
		const kind = this.kind(cell.header);
		return (
			kind.isQuestion ||
			kind.isAddress ||
			kind.isStatus ||
			isGarbled(cell, kind) ||
			this.says(cell, kind)
		);
	};

	/** Why the row's person is left out. Throws if a cell is unclear, and nothing else leaves them out. */
	reasonIn(row: TableRow<string>, answered: string[] = []): string | undefined {
		const heading = row.headings?.find(namesOptOuts);
		if (heading) return `The row stands under ${show(heading)}.`;
		const cell = this.cellIn(row, answered);
		return cell && saidBy(cell);
	}

	private cellIn(
		{ cells, columns, unused }: TableRow<string>,
		answered: string[],
	): Cell | undefined {
		for (const [header, field] of columns.fieldOf) {
			const cell = withoutChoice({ header, value: cells[header] });
			const isLeftOut = field === 'status' && OWN_STATUSES.includes(wordOf(cell.value));
			if (isLeftOut || this.says(cell, this.kind(header, field))) return cell;
		}
		const others = unused.map(withoutChoice);
		const questions = others.filter(({ header }) => this.kind(header).isQuestion);
		const found =
			others.find((cell) => this.says(cell, this.kind(cell.header))) ??
			questions.find(isYesToOptOut);
		const unclear = questions.find(
			(cell) => isYesToOptOut(cell) === undefined && !answered.includes(cell.header),
		);
		if (found) return found;
		if (unclear) throw neitherYesNorNo(unclear, 'optOut');
		for (const cell of others)
			if (isGarbled(cell, this.kind(cell.header)))
				checkEncoding(textOf(cell.value), trim(cell.header));
		return undefined;
	}

	isStatus(header: string, field?: string): boolean {
		return this.kind(header, field).isStatus;
	}

	isAddress(header: string): boolean {
		return this.kind(header).isAddress;
	}

	private kind(header: string, field?: string): Kind {
		return getOrCreate(this.kinds, header, () => kindOf(header, field));
	}

	private says({ value }: Cell, kind: Kind): boolean {
		const { isName, isOtherChannel, hasWords, isNote, isDescription } = kind;
		if (isName) return false;
		return textsIn(value).some((text) => {
			if (isOtherChannel && !/mail/i.test(text)) return false;
			if (hasWords) return mentions(text);
			if (isDescription) return namesOptOuts(text);
			if (isNote) return startsWithPhrase(wordsOf(text.slice(0, LONGEST_NOTE)));
			return text.length <= LONGEST_CELL && KEYS.includes(plainKey(text));
		});
	}
}

/** Only where an opt-out is looked for among other words. */
function isGarbled({ value }: Cell, { hasWords, isNote }: Kind): boolean {
	return (hasWords || isNote) && hasLostLetters(value);
}

/** A count of bounces or complaints is a yes too. */
function isYesToOptOut({ value }: Cell): boolean | undefined {
	const cell = unwrap(value);
	if (isDateLike(cell) || asPositiveInteger(cell) || mentions(textOf(cell))) return true;
	return wordOf(cell) === 'none' ? false : asTick(cell);
}
