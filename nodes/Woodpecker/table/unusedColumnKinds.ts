// What a header, or a cell, says of a column that the node does not use.
import { fieldOf, textOf } from '../base/values';
import { hasLostLetters } from '../values/cell';
import { asTick } from './checkbox';
import { keysOf, matchHeader, plainKey, wordsOf } from './headers';
import { GUEST_COLUMNS } from './knownColumns';
import {
	BESIDE_EVENTS,
	END_STEMS,
	ENDED,
	ENDS,
	NO_END_WORDS,
	NOTES,
	NUMBERS,
	PAST_EVENTS,
	ROLES,
	STATUSES,
	STILL_THERE,
} from './unusedColumnWords';

const LONGEST_HEADER = 100;
const IN_BRACKETS = /\[.*?\]|\(.*?\)/g;
const OF_ADDRESS = /(?:s?e?mail)?(?:address)?$/;

function keySet(words: string[]): Set<string> {
	return new Set(words.flatMap(keysOf));
}

const EVENT_KEYS = keySet(PAST_EVENTS);
const BESIDE_KEYS = keySet(BESIDE_EVENTS);
const END_KEYS = keySet(ENDS);
const STEM_KEYS = END_STEMS.flatMap(keysOf);
const ROLE_KEYS = keySet(ROLES);
const NUMBER_KEYS = keySet(NUMBERS);
const NOTE_KEYS = keySet(NOTES);
const NO_END_KEYS = keySet(NO_END_WORDS);
const STATUS_KEYS = keySet(STATUSES);
const ENDED_KEYS = new Set(ENDED.map(plainKey));
const STILL_THERE_KEYS = keySet(STILL_THERE);
const NAMES = {
	name: GUEST_COLUMNS.name,
	firstName: GUEST_COLUMNS.firstName,
	lastName: GUEST_COLUMNS.lastName,
	company: GUEST_COLUMNS.company,
	companyName: GUEST_COLUMNS.companyName,
};

/** Whether the words are all known, and one of them is an event. A known one may span several. */
function tellsOfEvent(words: string[], hasEvent = false): boolean {
	if (!words.length) return hasEvent;
	for (let count = words.length; count > 0; count--) {
		const key = plainKey(words.slice(0, count).join(' '));
		const isEvent = EVENT_KEYS.has(key);
		if (isEvent || BESIDE_KEYS.has(key))
			return tellsOfEvent(words.slice(count), hasEvent || isEvent);
	}
	return false;
}

function hasAny(words: string[], keys: Set<string>): boolean {
	return words.some((_, at) =>
		[1, 2, 3].some((count) => keys.has(words.slice(at, at + count).join(''))),
	);
}

export interface HeaderKind {
	isPastEvent: boolean;
	namesEnd: boolean;
	/** Also by a word such as Left, which may be about a count too. */
	speaksOfEnd: boolean;
	isRole: boolean;
	isNote: boolean;
	isNumber: boolean;
	isName: boolean;
	isStatus: boolean;
	/** The tick under which the person has left, if the header is such a question. */
	endedIf?: boolean;
}

function endedIf(words: string[]): boolean | undefined {
	const key = words
		.filter((word) => !['is', 'has', 'account', 'user', 'still'].includes(word))
		.join('');
	if (ENDED_KEYS.has(key)) return true;
	return STILL_THERE_KEYS.has(key) ? false : undefined;
}

export function kindOfHeader(header: string): HeaderKind {
	const text = header.slice(0, LONGEST_HEADER);
	const words = wordsOf(text);
	const outsideBrackets = wordsOf(text.replace(IN_BRACKETS, ' '));
	const namesEnd = hasAny(words, END_KEYS) || !!matchHeader(header, { until: GUEST_COLUMNS.until });
	const speaksOfEnd =
		namesEnd ||
		hasAny(words, ENDED_KEYS) ||
		words.some((word) => STEM_KEYS.some((stem) => word.startsWith(stem)));
	return {
		isPastEvent: tellsOfEvent(words) || (!speaksOfEnd && tellsOfEvent(outsideBrackets)),
		namesEnd,
		speaksOfEnd,
		isRole: ROLE_KEYS.has(outsideBrackets.join('').replace(OF_ADDRESS, '')),
		isNote: words.length <= 2 && NOTE_KEYS.has(words.at(-1) ?? ''),
		isNumber: words.some((word) => NUMBER_KEYS.has(word)),
		isName: !!matchHeader(header, NAMES),
		isStatus: words.some((word) => STATUS_KEYS.has(word)),
		endedIf: endedIf(words),
	};
}

/** Airtable and Notion give lists, and a person or a choice as an object. */
export function valuesIn(value: unknown): unknown[] {
	return [value].flat().map((one) => fieldOf(one, 'email') ?? fieldOf(one, 'name') ?? one);
}

export function meansNoEnd(value: unknown): boolean {
	return NO_END_KEYS.has(plainKey(textOf(value)));
}

/** Whether one value of a cell says that its person has left, or may have said so. */
export function saysEnded(value: unknown, kind: HeaderKind): boolean {
	if (kind.endedIf !== undefined && asTick(value) === kind.endedIf) return true;
	const text = textOf(value);
	if (kind.isName || text.length > LONGEST_HEADER) return false;
	if (ENDED_KEYS.has(plainKey(text))) return true;
	return (
		kind.isStatus && (hasLostLetters(text) || wordsOf(text).some((word) => ENDED_KEYS.has(word)))
	);
}
