// A run as one word, which users store: docs/maintainers/reference.md has the formats.
import { createHash } from 'node:crypto';

import { Problem } from '../../../base/problem';
import { shorten } from '../../../base/text';
import { checkTextSize } from '../../../values/json';
import { readFormat1 } from './format1';
import { readFormat2, writeFormat2 } from './format2';
import type { RecordedRun } from './recordedRun';

export const CHANGES_PREFIX = 'woodpecker-changes-';
export const WHERE_IN_LOG = 'Look there for "woodpecker-changes".';
const READERS = new Map([
	['1', readFormat1],
	['2', readFormat2],
]);
const LONGEST_WITH_EMAILS = 2500;

function checksumOf(body: string): string {
	return createHash('sha256').update(body).digest('hex').slice(0, 12);
}

function wordOf(body: string): string {
	return `${CHANGES_PREFIX}2-${body}-${checksumOf(body)}`;
}

/** It has the guests' addresses while it stays short, so that one who is gone can still be named. */
export function changesText(run: Required<RecordedRun>): string {
	const short = wordOf(writeFormat2(run, false));
	if (short.length > LONGEST_WITH_EMAILS) return short;
	const withEmails = wordOf(writeFormat2(run, true));
	return withEmails.length > LONGEST_WITH_EMAILS ? short : withEmails;
}

function damaged(): Problem {
	return new Problem(
		'The changes were cut short or altered',
		'Nothing was changed. Copy the whole text again, from "woodpecker-changes" to the twelve letters and digits after its last hyphen.',
	);
}

function runInWord(word: string): RecordedRun {
	const [format, body, end = ''] = word.split('-', 3);
	const read = READERS.get(format);
	if (!read && /^\d+$/.test(format) && body) {
		throw new Problem(
			'The changes come from a later release of this node',
			`Their format is number ${shorten(format, 10)}. Update the package.`,
		);
	}
	if (!read || !body || !end.startsWith(checksumOf(body))) throw damaged();
	try {
		return read(body);
	} catch {
		throw damaged();
	}
}

function wordsIn(text: string): string[] {
	checkTextSize(text, 'Changes');
	// Mail programs and chats break long words, and may quote each line.
	const [, ...words] = text.replace(/[\s>\p{Cf}]/gu, '').split(CHANGES_PREFIX);
	return words;
}

/** The runs whose words stand anywhere in a text. */
export function runsInText(text: string): RecordedRun[] {
	return wordsIn(text).map(runInWord);
}

/** By these, the Access Log names the runs in a text. */
export function checksumsIn(text: string): string[] {
	return wordsIn(text).map((word) => checksumOf(word.split('-', 2)[1] ?? ''));
}
