// An agency, and what its owner intends for each guest.
import fc from 'fast-check';

import { company, guest } from '../standIn/data';

const NAMES = 'annabel benedict cornelia dimitri esperanza fitzgerald gwendolyn hieronymus'.split(
	' ',
);
const CLIENTS = ['Acme, Ltd', 'Borealis', 'Café Müller'];

/** `intent` is undefined for a guest whom the owner leaves off the list. */
const person = fc.record({
	client: fc.nat(CLIENTS.length - 1),
	holds: fc.boolean(),
	intent: fc.constantFrom(true, true, false, false, undefined),
	isTagged: fc.boolean(),
});

export const people = fc
	.array(person, { minLength: 4, maxLength: NAMES.length })
	.map((all) =>
		all.map((one, n) => ({
			...one,
			id: 1001 + n * 1111,
			clientId: 501 + one.client,
			clientName: CLIENTS[one.client],
			email: `${NAMES[n]}${one.isTagged ? '+wp' : ''}@example.com`,
		})),
	)
	.filter((all) => all.filter(({ intent }) => intent !== undefined).length > 1);

export function found(woodpecker, everyone) {
	woodpecker.reset();
	woodpecker.state.companies = CLIENTS.map((name, n) =>
		company(
			501 + n,
			name,
			everyone
				.filter(({ client }) => client === n)
				.map(({ id, holds, email }) => guest(id, holds ? ['mailboxes'] : [], email)),
		),
	);
}

export const holdsNow = (woodpecker, { clientId, id }) =>
	woodpecker.permissionsOf(clientId, id).length > 0;

/** Sync takes the permissions of those who are left off, at the clients that the list names. */
export function intended(one, list, operation) {
	const isInScope = operation === 'sync' && list.some(({ client }) => client === one.client);
	return one.intent ?? (one.holds && !isInScope);
}
