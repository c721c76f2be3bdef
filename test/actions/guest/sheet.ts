import { CONTINUE, V1_2, skipWaits, useWoodpecker } from '../../support/scenario';

export const [A, B] = ['Example Client A', 'Example Client B'];
export const person = (id, Permissions: unknown = 'mailboxes', Company = A) => ({
	Company,
	Email: `guest${id}@example.com`,
	Permissions,
});

/** Runs a guest operation of the latest version on a sheet's rows, by default under Continue. */
export function useSheet(operation: string) {
	const { woodpecker, run } = useWoodpecker();
	beforeEach(() => void skipWaits());
	const apply = (rows, parameters = {}, settings: object = CONTINUE) =>
		run({ operation, inputMode: 'autoMap', ...parameters }, rows, { ...V1_2, ...settings });
	const holders = () =>
		woodpecker.state.companies.flatMap(({ users }) =>
			users.filter(({ guest_permissions }) => guest_permissions.length).map(({ id }) => id),
		);
	return { woodpecker, run, apply, holders };
}
