// What one row asks for one person at one client, with what Woodpecker holds for them, and its outcome.
import { DateTime } from 'luxon';

import type { NamedCompany } from '../../../api/directory';
import type { User } from '../../../api/guests';
import type { Problem } from '../../../base/problem';
import { fold } from '../../../base/text';
import type { Row } from '../../../runner/row';
import type { Clock } from '../../../values/date';
import type { GuestOptions } from './options';
import { lacking } from './permissions';

export interface Until {
	/** The day, or the moment in UTC, as the output shows it. */
	text: string;
	hasPassed: boolean;
}

export function isDay(text: string): boolean {
	return text.length === 'YYYY-MM-DD'.length;
}

/** The first moment without access, which lasts through the whole of a day. */
export function endOf(text: string, timeZone: string): number {
	if (!isDay(text)) return Date.parse(text) + 1;
	return DateTime.fromISO(text, { zone: timeZone }).plus({ days: 1 }).startOf('day').toMillis();
}

export function untilAt(text: string, { now, timeZone }: Clock): Until {
	return { text, hasPassed: now >= endOf(text, timeZone) };
}

/** A row that failed, as a person would look for it. */
export type Failure = { row?: string; company?: string; email?: string; error: string };

/** For a change that the node adds by itself, and that a failed row may have been meant to prevent. */
export interface OnlyIfNoRowFailed {
	reasonIfWritten: string;
	reasonIfSkipped: string;
}

export type ClientIfKnown = Omit<NamedCompany, 'id'> & { id?: number };

interface FromRow {
	item: number;
	company: NamedCompany;
	options: GuestOptions;
	until?: Until;
	onlyIfNoRowFailed?: OnlyIfNoRowFailed;
	/** What the row's other cells give reason to ask, before it grants and before it revokes. */
	doubt?: { ofGrant?: Problem; ofRevocation?: Problem };
}

export interface KnownGuest extends FromRow {
	kind: 'knownGuest';
	id: number;
	/** As read before this run wrote anything. */
	guest: User;
	permissions: string[];
	/** A dry run looks up even the IDs that a real run would trust. */
	previewsTrustedId: boolean;
	/** Whether another run has sent something for them since, and they could not be read again. */
	isOutdated?: boolean;
}

/** An ID that is sent without looking the guest up. */
interface TrustedId extends FromRow {
	kind: 'trustedId';
	id: number;
	permissions: string[];
}

/** Someone who is not known to be a guest. */
export interface Stranger extends FromRow {
	kind: 'stranger';
	email: string;
	name?: string;
	permissions: string[];
}

export interface LeftAlone extends Omit<FromRow, 'company'> {
	kind: 'leftAlone';
	/** A row that failed in a dry run may not have got as far as its client's ID. */
	company: ClientIfKnown;
	id?: number;
	email?: string;
	reason: string;
	/** For a row that would have failed, if that did not hold up the others. */
	failure?: Failure;
	/** Whether it is told even under Only If Changed, because somebody counts on the change. */
	isNews?: boolean;
}

export type GuestChange = KnownGuest | TrustedId;
export type RequestedChange = GuestChange | Stranger | LeftAlone;

export function idOf(change: RequestedChange): number | undefined {
	return change.kind === 'stranger' ? undefined : change.id;
}

/** In Woodpecker's spelling, where that is known. */
export function emailOf(change: RequestedChange): string | undefined {
	if (change.kind === 'trustedId') return undefined;
	return change.kind === 'knownGuest' ? change.guest.email : change.email;
}

/** Unknown for a trusted ID. */
export function heldBefore(change: GuestChange): string[] | undefined {
	return change.kind === 'knownGuest' ? change.guest.guest_permissions : undefined;
}

export function leaveAlone(change: RequestedChange, reason: string): LeftAlone {
	const { item, company, options, until, onlyIfNoRowFailed, doubt } = change;
	const person = { id: idOf(change), email: emailOf(change) };
	return {
		kind: 'leftAlone',
		item,
		company,
		options,
		until,
		onlyIfNoRowFailed,
		doubt,
		reason,
		...person,
	};
}

export function nameOfPerson(person: {
	company: { id: number; name?: string };
	id?: number;
	email?: string;
}): string {
	const { company, id, email } = person;
	return `${email || `guest ${id}`} at ${company.name || `client ${company.id}`}`;
}

export function guestKey({ company, id }: { company: ClientIfKnown; id: number }): string {
	return `${company.id}/${id}`;
}

export function personKey(change: RequestedChange): string {
	return `${change.company.id}/${idOf(change) ?? fold(emailOf(change) ?? '')}`;
}

export type Invitation = Stranger & { name: string };

export type Outcome =
	| { kind: 'update'; change: GuestChange }
	| { kind: 'unchanged'; change: KnownGuest }
	| { kind: 'invite'; change: Invitation }
	| { kind: 'notInvited'; change: Stranger }
	| { kind: 'skipped'; change: LeftAlone };

export type Planned = Array<Row<Outcome>>;

export function skip(change: RequestedChange, reason: string): Outcome {
	return { kind: 'skipped', change: leaveAlone(change, reason) };
}

export function needsRequest({ kind, change }: Outcome): boolean {
	return (kind === 'update' || kind === 'invite') && !change.options.dryRun;
}

/** A guest who is given nothing counts if it is not known what they hold. */
export function isRevocation(change: GuestChange): boolean {
	if (change.kind === 'trustedId' || change.previewsTrustedId || change.isOutdated)
		return !change.permissions.length;
	return lacking(change.guest.guest_permissions, change.permissions).length > 0;
}

/** The change, if it takes a permission away. */
export function revocationIn({ kind, change }: Outcome): GuestChange | undefined {
	return kind === 'update' && isRevocation(change) ? change : undefined;
}
