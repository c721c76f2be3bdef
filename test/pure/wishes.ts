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

export const wish = (permissions, { options = {}, ...more } = {}) => ({
	item: 0,
	company: A,
	permissions,
	options: { dryRun: false, maxRevocations: Infinity, ...options },
	...more,
});

/** A wish for a guest who holds `held`. */
export const forGuest = (id, held, permissions, more = {}) =>
	wish(permissions, { id, before: user(id, held), ...more });
export const forStranger = (email, more = {}) => wish(M, { email, name: 'New', ...more });
export const DRY = { options: { dryRun: true } };

export const update = (...args) => ({ kind: 'update', wish: forGuest(...args) });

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
