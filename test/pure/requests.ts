import { leaveAlone } from '../../nodes/Woodpecker/actions/guest/shared/requestedChange';
import { Problem } from '../../nodes/Woodpecker/base/problem';

export const A = { id: 1, name: 'Acme', label: '"Acme"' };
export const B = { id: 2, name: 'Borealis', label: '"Borealis"' };
export const M = ['mailboxes'];

export const user = (id, held = [], email = `guest${id}@example.com`) => ({
	id,
	name: `Guest ${id}`,
	email,
	roles: ['guest'],
	guest_permissions: held,
});

const request = (permissions, { options = {}, ...more } = {}) => ({
	item: 0,
	company: A,
	permissions,
	options: { dryRun: false, maxRevocations: Infinity, ...options },
	...more,
});

/** A requested change for a guest who holds `held`. */
export const forGuest = (id, held, permissions, more = {}) =>
	request(permissions, { kind: 'knownGuest', id, guest: user(id, held), ...more });
export const forTrustedId = (id, permissions, more = {}) =>
	request(permissions, { kind: 'trustedId', id, ...more });
export const forStranger = (email, more = {}) =>
	request(M, { kind: 'stranger', email, name: 'New', ...more });
export const leftAlone = (id) => leaveAlone(forGuest(id, M, []), 'Empty.');
export const DRY = { options: { dryRun: true } };

export const update = (...args) => ({ kind: 'update', change: forGuest(...args) });
export const trusted = (...args) => ({ kind: 'update', change: forTrustedId(...args) });

/** The result, or the whole text of the problem that was thrown or given. */
export function told(work) {
	let result;
	try {
		result = work();
	} catch (error) {
		result = error;
		if (!(error instanceof Problem)) throw error;
	}
	return result instanceof Problem ? `${result.message}. ${result.description}` : result;
}

export const saying = (text) =>
	typeof text === 'string' ? expect.stringContaining(text) : expect.stringMatching(text);
