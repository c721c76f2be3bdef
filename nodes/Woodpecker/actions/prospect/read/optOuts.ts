import { Problem, raise, toProblem } from '../../../base/problem';
import { listed, trim } from '../../../base/text';
import {
	fieldOf,
	isBlank,
	isDate,
	isEmptyList,
	isRecord,
	show,
	textOf,
	unwrap,
} from '../../../base/values';
import { readCheckbox } from '../../../table/checkbox';
import type { Cell, Cells, Columns } from '../../../table/columns';
import { plainKey } from '../../../table/headers';
import { OPTED_IN, OPTED_OUT } from '../../../table/knownColumns';
import { parseCell } from '../../../values/cell';
import { startOfRange } from '../../../values/date';

const OPTED_OUT_KEYS = OPTED_OUT.map(plainKey);
const OPTED_IN_KEYS = OPTED_IN.map(plainKey);
// Which day it is does not matter here, so any order of its parts will do.
const DATE =
	/^(?!0000)(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|(?:\d{1,2}\.?[ -]\p{L}{3,}\.?,?|\p{L}{3,}\.? \d{1,2},?)[ -]\d{2,4})(?!\d)/u;

const USE_ONLY_IF =
	"If the column has other values, name those that may be mailed in the option 'Only If'.";

/** Baserow and HubSpot give a choice as an object, with its text under `value`. */
export function withoutChoice({ header, value }: Cell): Cell {
	const open = (one: unknown): unknown => (isRecord(one) && 'value' in one ? one.value : one);
	return { header, value: Array.isArray(value) ? value.map(open) : open(value) };
}

/** A cell's values as a person reads them. Airtable and Notion give a choice by its name. */
export function textsIn(value: unknown): string[] {
	return [value]
		.flat()
		.map((one) => fieldOf(one, 'name') ?? fieldOf(one, 'value') ?? one)
		.filter((one) => !isBlank(one) && typeof one !== 'object')
		.map((one) => trim(String(one)));
}

function saysOptedOut(value: unknown): boolean {
	const key = plainKey(textOf(value));
	return OPTED_OUT_KEYS.some((start) => key.startsWith(start));
}

function isDated(value: unknown): boolean {
	return isDate(value) || DATE.test(trim(textOf(startOfRange(value))));
}

/** Whether a filled cell leaves its person out, or undefined if it is not understood. */
const LEAVES_OUT: Record<string, (cell: Cell) => boolean | undefined> = {
	status: ({ header, value }) =>
		[value].flat().some((one) => !isBlank(one) && saysOptedOut(parseCell(one, header.trim()))),
	optOut: (cell) =>
		isDated(unwrap(cell.value)) || saysOptedOut(unwrap(cell.value)) || readCheckbox(cell),
	optIn(cell) {
		const value = unwrap(cell.value);
		if (isDated(value) || OPTED_IN_KEYS.includes(plainKey(textOf(value)))) return false;
		const isTicked = !saysOptedOut(value) && readCheckbox(cell);
		return isTicked === undefined ? undefined : !isTicked;
	},
};

export function saidBy({ header, value }: Cell): string {
	return `The column ${show(header)} says ${show(Array.isArray(value) ? value.join(', ') : value)}.`;
}

export function neitherYesNorNo({ header, value }: Cell, field: string): Problem {
	const cure =
		field === 'optIn'
			? 'Write yes to include the person, and no to leave them out.'
			: 'Write yes or a date to leave the person out, and no or nothing to include them.';
	return new Problem(
		'An opt-out column holds something that is neither yes nor no',
		`${show(header.trim())} is ${show(value)}. ${cure}`,
		USE_ONLY_IF,
	);
}

/** Why a row's person must not be mailed, if its own columns say so. That outranks a cell that is unclear, which matters only if its column is not `answered`. */
export function optOutOf(
	cells: Cells,
	columns: Columns<string>,
	{ isNested = false, answered = [] as string[] },
): string | undefined {
	const cellsOf = (field: string): Cell[] => columns.cells(cells, field).map(withoutChoice);
	let doubt: Problem | undefined;
	for (const [field, leavesOut] of Object.entries(LEAVES_OUT)) {
		for (const cell of cellsOf(field).filter(({ value }) => !isBlank(value))) {
			try {
				if (leavesOut(cell) ?? raise(neitherYesNorNo(cell, field))) return saidBy(cell);
			} catch (error) {
				if (!answered.includes(cell.header)) doubt ??= toProblem(error);
			}
		}
	}
	if (doubt) throw doubt;
	const consents = cellsOf('optIn');
	// A form gives an unticked box as an empty list, which is a no even inside another column.
	const isNo = isNested
		? consents.some(({ value }) => isEmptyList(value))
		: consents.every(({ value }) => isBlank(value));
	return columns.has('optIn') && isNo ? 'The column of consent is empty.' : undefined;
}

// An open pattern, because all that it does is to stop the run and ask.
const SPEAKS_OF_CONSENT =
	/consent|subscri|\bunsub|\bopt(?:ed|s)? ?(?:in|out)|\bdo not\b|\bdont\b|\bdnc\b|gdpr|dsgvo|rgpd|\brodo\b|suppress|accepts?\b.*marketing|einwillig|abgemeld|abmeld|abonn|desinscri|suscri|zgod[ay]|wypis|subskry/;

// In "Unsubscribed by phone", the channel may only say how they told you.
const OTHER_CHANNEL = /(?<!\b(?:by|via|on|over|during) (?:\w+ )?)\b(?:sms|whatsapp|phone|calls?)\b/;
const MAIL_TOO = /mail|newsletter|\b(?:all|any|and|or)\b/;
const RECORD_OF_CONSENT =
	/^(?:email |marketing |gdpr |double )*(?:consent|opt ?in|opted in|subscribed?|subscription)(?: given)? (?:at|on|date|time|timestamp|ip|ip address)$/;

function plainWords(header: string): string {
	return header
		.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
		.normalize('NFD')
		.toLowerCase()
		.replace(/[\p{M}'’]/gu, '')
		.replace(/[^\p{L}]+/gu, ' ')
		.trim();
}

export function isOfOtherChannel(header: string): boolean {
	const words = plainWords(header);
	return OTHER_CHANNEL.test(words) && !MAIL_TOO.test(words) && !/[&/+,]/.test(header);
}

/** Such as "SMS Consent" or "Do Not Call". */
export function isConsentToOtherChannel(header: string): boolean {
	return SPEAKS_OF_CONSENT.test(plainWords(header)) && isOfOtherChannel(header);
}

function mayDecideMail(header: string): boolean {
	const words = plainWords(header);
	return (
		SPEAKS_OF_CONSENT.test(words) &&
		!RECORD_OF_CONSENT.test(words) &&
		!isConsentToOtherChannel(header)
	);
}

/** A column about consent that nobody reads may hold the very opt-outs that matter. */
export function unreadConsent(
	{ unknown }: Columns<string>,
	answered: string[],
): Problem | undefined {
	const unread = unknown.filter((header) => mayDecideMail(header) && !answered.includes(header));
	if (!unread.length) return undefined;
	return new Problem(
		'A column may say who must not be mailed, and the node cannot read it',
		`This is about ${listed(unread.map(show), 20)}.`,
		`If it says yes or no, say what it means in the option 'Column Names'. ${USE_ONLY_IF} If it decides nothing, name it in 'Columns to Ignore'.`,
		'Rename such a column to "Unsubscribed" if yes leaves a person out, or to "Subscribed" if no does.',
	);
}
