import { whatHeld } from '../../examples/source/code/checkMyAccount';

const guest = (id, ...permissions) => ({ id, email: `guest${id}@example.com`, permissions });
const before = [guest(1), guest(2, 'mailboxes')];
const done = { can_undo: true, failed: [] };
const lost = { can_undo: true, failed: [{ error: 'No answer.' }] };
const refused = { can_undo: false, failed: [{ error: 'Refused.' }] };
const unread = [{ error: 'Not read.' }];
const neverUndone = { firstUndo: undefined, lastUndo: undefined };
const check = (given) =>
	whatHeld({
		guest: { id: 1, company: 'A' },
		before,
		change: done,
		firstUndo: done,
		lastUndo: done,
		after: before,
		...given,
	});

test.each([
	[1, 'got Mailboxes and lost it again'],
	[2, 'lost Mailboxes and got it back'],
])('guest %i %s', (id, steps) =>
	expect(check({ guest: { id, company: 'A' } })).toEqual({
		allHeld: true,
		result: expect.stringContaining(`All held. guest${id}@example.com ${steps}`),
	}),
);

const AS_BEFORE = 'Every guest holds what they held before.';
test.each([
	['a refused change', { change: refused, ...neverUndone }, `${AS_BEFORE} The cause: Refused.`],
	[
		'a refused change, and no reading',
		{ change: refused, ...neverUndone, after: unread },
		`${AS_BEFORE} The cause: Refused.`,
	],
	[
		'a change that was not needed',
		{ change: { can_undo: false, failed: [] }, ...neverUndone },
		AS_BEFORE,
	],
	['a lost answer that was undone', { change: lost }, `${AS_BEFORE} The cause: No answer.`],
	['an undo that took two tries', { firstUndo: lost }, `${AS_BEFORE} The cause: No answer.`],
	[
		'a guest who is still changed',
		{ firstUndo: refused, lastUndo: refused, after: [guest(1, 'mailboxes'), before[1]] },
		'In Woodpecker, open the client A and set this by hand: guest1@example.com should hold no permission. The cause: Refused.',
	],
	[
		'another guest who was changed',
		{ after: [guest(1), guest(2)] },
		'In Woodpecker, open the client A and set this by hand: guest2@example.com should hold Mailboxes.',
	],
	[
		'a connection that stays down',
		{ change: lost, firstUndo: refused, lastUndo: refused, after: unread },
		'guest1@example.com may still be changed. In Woodpecker, open the client A and check this by hand: they should hold no permission. The cause: No answer.',
	],
	[
		'a reading that breaks off after the undo',
		{ after: [before[0], ...unread] },
		'guest1@example.com holds no permission, as before. The other guests could not be checked. The cause: Not read.',
	],
])('does not pass after %s', (_, given, result) =>
	expect(check(given)).toEqual({ allHeld: false, result }),
);
