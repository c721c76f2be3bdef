// The entries of the table Access Log. Users store them and the node reads them back, so the words stay.
import type { Run } from '../../../runner/run';
import { keyOfChange, type RecordedChange } from './recordedRun';
import { changesOfRound, changesWritten } from './writes';

export type LogEntry = {
	When: string;
	Who: string;
	Client: string;
	What: string;
	DecidedBy?: string;
};

export const NONE = 'none';
export const LOST = 'Lost Mailboxes';
export const FOUND_WITHOUT = 'Found without Mailboxes';
export const UNSURE = 'May have changed';
export const OFFBOARDED = 'Offboarded';

export const HOLDING = /^(?:Got|Keeps|Holds|Found with|Set to) (Mailboxes(?: until \S+)?)$/;
export const NOT_HOLDING = /^(?:Lost Mailboxes|Found without Mailboxes|Set to none)$/;
/** Whoever decided this has also decided what is found later. */
export const PENDING = /^(?:May have changed$|(?:May have been i|I)nvited with Mailboxes)/;
/** Someone decided this, unlike what was only found. */
export const GRANT = /^(?:Got|Keeps|Set to|.*nvited with) Mailboxes/;
export const OPENING = /^Client (?:opened|renamed) \(ID (\d+)\)$/;
export const ROW_ADDED = /^Row added: /;
export const ROW_CHANGED = /^Row changed from (?:no row|(?:unlisted )?(.+)) to .+ \(run (\w+)\)$/;

/** "none", "Mailboxes" or "Mailboxes until 2027-01-20". */
export type Access = string;

export function accessOf({
	permissions,
	until,
}: {
	permissions: string[];
	until?: string;
}): Access {
	if (!permissions.includes('mailboxes')) return NONE;
	return until ? `Mailboxes until ${until}` : 'Mailboxes';
}

export function untilIn(access: Access): string | undefined {
	return access.split(' until ')[1];
}

function whatOf(change: RecordedChange, isSure: boolean): string | undefined {
	const access = accessOf({ permissions: change.to, until: change.until });
	if (change.kind === 'invitation')
		return `${isSure ? 'Invited' : 'May have been invited'} with ${access}`;
	if (!isSure) return UNSURE;
	if (!change.from) return `Set to ${access}`;
	if (change.from.includes('mailboxes')) return access === NONE ? LOST : undefined;
	return access === NONE ? undefined : `Got ${access}`;
}

export function logOfRun(run: Run): LogEntry[] {
	const When = new Date(run.startedAt).toISOString();
	const failed = new Set(
		changesWritten(run.records.filter(({ failure }) => failure)).map(keyOfChange),
	);
	return changesOfRound(run).flatMap((change) => {
		const What = whatOf(change, change.stage === 'made' && !failed.has(keyOfChange(change)));
		const Who = change.kind === 'update' ? (change.email ?? `guest ${change.id}`) : change.email;
		return What ? { When, Who, Client: change.clientName || String(change.companyId), What } : [];
	});
}
