// What a run did, may have done, would do and failed to do, in the shape in which users store it.
import { DateTime } from 'luxon';
import { z } from 'zod';

import { fold } from '../../../base/text';
import type { Clock } from '../../../values/date';
import { parseRecipient } from '../../../values/email';
import { isSameAccess, parsePermissions } from '../shared/permissions';
import type { Failure } from '../shared/requestedChange';

export const STAGES = ['previewed', 'made', 'possiblyMade'] as const;
export type Stage = (typeof STAGES)[number];

interface Recorded {
	stage: Stage;
	companyId: number;
	to: string[];
	/** A day, or a moment in UTC. */
	until?: string;
}

export interface RecordedUpdate extends Recorded {
	kind: 'update';
	id: number;
	/** Unknown for a trusted ID. */
	from?: string[];
	/** A long text has only the hash, and a trusted ID has neither. */
	email?: string;
	emailHash?: string;
}

export interface RecordedInvitation extends Recorded {
	kind: 'invitation';
	email: string;
	name: string;
	/** Absent in format 1, and in some rows of its time. */
	companyName?: string;
}

export type RecordedChange = RecordedUpdate | RecordedInvitation;

export interface RecordedRun {
	changes: RecordedChange[];
	failures: Failure[];
	/** Whether it was a dry run that a real one would have been refused. */
	isRefused: boolean;
	/** When the run began, and the time zone of its days. Format 1 has neither. */
	madeAt?: number;
	timeZone?: string;
}

export const HASH_LENGTH = 4;

/** FNV-1a. It tells a guest from another account's guest with the same ID, and keeps no secret. */
export function hashOfEmail(email: string): string {
	let hash = 0x811c9dc5;
	for (const byte of Buffer.from(fold(email))) hash = Math.imul(hash ^ byte, 0x01000193);
	return ((hash >>> 0) % 36 ** HASH_LENGTH).toString(36).padStart(HASH_LENGTH, '0');
}

/** The same for all changes to one person at one client, but a dry run's stand apart. */
export function keyOfChange(change: RecordedChange): string {
	const person = change.kind === 'update' ? change.id : fold(change.email);
	return `${change.stage === 'previewed'}/${change.companyId}/${person}`;
}

function changesNothing({ from }: RecordedUpdate, to: string[]): boolean {
	return !!from && isSameAccess(from, to);
}

function followedBy<Change extends RecordedChange>(first: Change, later: Change): Change {
	if (first.kind === 'invitation') return first;
	// A write that may not have been made cannot be trusted to have put things back.
	if (later.stage === 'possiblyMade' && changesNothing(first, later.to))
		return { ...first, stage: later.stage };
	return { ...first, stage: later.stage, to: later.to, until: later.until };
}

/** One change for each person, from what they held first to what they hold last, or may. */
export function netChanges<Change extends RecordedChange>(changes: Change[]): Change[] {
	const net = new Map<string, Change>();
	for (const change of changes) {
		const key = keyOfChange(change);
		const first = net.get(key);
		net.set(key, first ? followedBy(first, change) : change);
	}
	return [...net.values()].filter(
		(change) => change.kind === 'invitation' || !changesNothing(change, change.to),
	);
}

// JSON as letters and digits alone, and the values that both formats of the changes hold.

// Chats read + and / as they like, so Z spells them, and itself.
const SPELLED = ['+', '/', 'Z'];

export function encodeJson(value: object): string {
	return Buffer.from(JSON.stringify(value))
		.toString('base64')
		.replaceAll('=', '')
		.replace(/[+/Z]/g, (sign) => `Z${SPELLED.indexOf(sign)}`);
}

export function decodeJson(word: string): unknown {
	const base64 = word.replace(/Z([012])/g, (_, index) => SPELLED[Number(index)]);
	return JSON.parse(Buffer.from(base64, 'base64').toString());
}

export const storedId = z.number().int().positive().safe();
/** Joined with commas. */
export const storedPermissions = z.string().transform((text) => parsePermissions(text, true));
export const storedRecipient = z.string().transform((text) => parseRecipient(text, 'email'));

export function ageNote(madeAt: number, { now, timeZone }: Clock): string {
	const made = DateTime.fromMillis(madeAt, { zone: timeZone, locale: 'en-GB' });
	const age =
		now - madeAt < 60_000
			? 'less than a minute ago'
			: made.toRelative({ base: DateTime.fromMillis(now) });
	return `The run to undo was made ${age}, on ${made.toFormat("d MMMM yyyy 'at' HH:mm")} (${timeZone}).`;
}
