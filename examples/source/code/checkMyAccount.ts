import { errorsIn, found, type Read } from './items';

interface Guest {
	id: number;
	email: string;
	permissions: string[];
}

interface Summary {
	can_undo: boolean;
	failed: Array<{ error: string }>;
}

interface Given {
	guest: { id: number; company: string };
	before: Guest[];
	change: Summary;
	firstUndo?: Summary;
	lastUndo?: Summary;
	after: Read<Guest>;
}

function held({ permissions }: Guest): string {
	return permissions.length ? 'Mailboxes' : 'no permission';
}

export function whatHeld({ guest, before, change, firstUndo, lastUndo, after }: Given): {
	result: string;
	allHeld: boolean;
} {
	const own = before.find(({ id }) => id === guest.id)!;
	const [unread] = errorsIn(after);
	const cause = [...change.failed, ...(firstUndo?.failed ?? [])][0]?.error ?? unread;
	const failed = (state: string): { result: string; allHeld: boolean } => ({
		result: cause ? `${state} The cause: ${cause}` : state,
		allHeld: false,
	});
	const open = `In Woodpecker, open the client ${guest.company}`;

	if (unread && change.can_undo)
		return failed(
			lastUndo?.failed.length
				? `${own.email} may still be changed. ${open} and check this by hand: they should hold ${held(own)}.`
				: `${own.email} holds ${held(own)}, as before. The other guests could not be checked.`,
		);

	const astray = before
		.filter((was) => found(after).some((is) => is.id === was.id && held(is) !== held(was)))
		.map((was) => `${was.email} should hold ${held(was)}`);
	if (astray.length) return failed(`${open} and set this by hand: ${astray.join(', and ')}.`);
	if (cause || !change.can_undo) return failed('Every guest holds what they held before.');

	const steps = own.permissions.length
		? 'lost Mailboxes and got it back'
		: 'got Mailboxes and lost it again';
	return {
		result: `All held. ${own.email} ${steps}, Woodpecker showed both changes, and no other guest of ${guest.company} was changed.`,
		allHeld: true,
	};
}
