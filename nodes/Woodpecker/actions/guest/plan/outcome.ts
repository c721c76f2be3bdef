// The plain data that passes from step to step.
import type { User } from '../../../api/guests';
import { fold } from '../../../base/text';
import { textOf } from '../../../base/values';
import type { NamedCompany } from '../../../lookup/directory';
import type { GuestOptions } from '../read/options';
import type { Until } from '../read/until';

/** What one row wants for one person at one client, and what Woodpecker holds for them. */
export interface Wish {
	item: number;
	company: NamedCompany;
	permissions: string[];
	options: GuestOptions;
	/** Absent for someone who is not a guest. */
	id?: number;
	email?: string;
	name?: string;
	/** The guest as read before this run wrote anything. */
	before?: User;
	/** Whether a real run sends the ID without looking the guest up. */
	isTrusted?: boolean;
	/** Whether Sync takes their permissions because no row names them. */
	isAbsent?: boolean;
	/** What a recorded run saw the guest hold. */
	expected?: string[];
	until?: Until;
	/** Whether an earlier try has sent this invitation, or may have. */
	isMailed?: boolean;
	/** Why the person is to be left alone. */
	whySkipped?: string;
}

export type GuestWish = Wish & { id: number };
export type Invitation = Wish & { email: string; name: string };

export type Outcome =
	| { kind: 'update' | 'unchanged'; wish: GuestWish }
	| { kind: 'invite'; wish: Invitation }
	| { kind: 'notInvited'; wish: Wish }
	| { kind: 'skipped'; wish: Wish; reason: string };

export function guestKey({ company, id }: Pick<Wish, 'company' | 'id'>): string {
	return `${company.id}/${id}`;
}

export function inviteeKey({ company, email }: Wish): string {
	return `${company.id}/${fold(textOf(email))}`;
}

export function isForGuest(wish: Wish): wish is GuestWish {
	return wish.id !== undefined;
}

/** Woodpecker's spelling for a guest who is acted on, and otherwise the row's. */
export function emailOf({ before, email, whySkipped }: Wish): string | undefined {
	return (whySkipped && email) || (before?.email ?? email);
}
