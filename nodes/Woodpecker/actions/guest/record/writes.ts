// The two requests that change access, and what a row's record says of them.
import { wentThrough, type Change, type RowRecord } from '../../../runner/row';
import type { Invitation, Outcome } from '../shared/outcome';
import type { GuestChange } from '../shared/requestedChange';

export const UPDATED: Change = { one: 'guest', many: 'guests', done: 'updated' };

export const INVITED: Change = {
	one: 'guest',
	many: 'guests',
	done: 'invited',
	ifRunAgain: 'Running again mails anyone whose invitation is pending once more.',
	sentOnce: true,
};

export type Writing = Extract<Outcome, { kind: 'update' | 'invite' }>;

export interface Write {
	outcome: Writing;
	/** False if Woodpecker may have carried it out, but has not said so. */
	isCertain: boolean;
	isReadBack: boolean;
}

/** What this row has changed, or may have, in any try. A row can fail after its write has gone through. */
export function writeOf(record: RowRecord): Write | undefined {
	const update = record.resultOf<GuestChange>(UPDATED);
	if (update?.mayBeMade) {
		return {
			outcome: { kind: 'update', change: update.value },
			isCertain: wentThrough(update),
			isReadBack: !!update.isReadBack,
		};
	}
	const invitation = record.resultOf<Invitation>(INVITED);
	if (!invitation?.mayBeMade) return undefined;
	return {
		outcome: { kind: 'invite', change: invitation.value },
		isCertain: wentThrough(invitation),
		isReadBack: false,
	};
}

export function isWritten(record: RowRecord): boolean {
	return !!writeOf(record)?.isCertain;
}
