// What the plan makes of a requested change.
import type { Row } from '../../../runner/row';
import { lacking } from './permissions';
import {
	leaveAlone,
	type GuestChange,
	type KnownGuest,
	type LeftAlone,
	type RequestedChange,
	type Stranger,
} from './requestedChange';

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

/** A trusted ID that is given nothing counts, whatever it held. */
export function isRevocation(change: GuestChange): boolean {
	if (change.kind === 'trustedId' || change.previewsTrustedId) return !change.permissions.length;
	return lacking(change.guest.guest_permissions, change.permissions).length > 0;
}
