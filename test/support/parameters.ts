export const locator = (mode: string, value: unknown) => ({ __rl: true, mode, value });
export const byId = (value: unknown) => locator('id', value);
export const byName = (value: unknown) => locator('name', value);
export const byEmail = (value: unknown) => locator('email', value);

/** Update Guest Permissions, mapped from the columns `company`, `guest` and `permissions`. */
export function updateFromColumns({ company = byId, guest = byId, options = {} } = {}) {
	return {
		companyId: company('={{ $json.company }}'),
		guests: {
			guest: [{ guestId: guest('={{ $json.guest }}'), permissions: '={{ $json.permissions }}' }],
		},
		options,
	};
}

export function guestsAsJson(guestsJson: unknown, options = {}, companyId = byId(501)) {
	const stored = typeof guestsJson === 'string' ? guestsJson : JSON.stringify(guestsJson);
	return { companyId, inputMode: 'json', guestsJson: stored, options };
}

export const row = (company: unknown, guest: unknown, permissions: unknown = 'mailboxes') => ({
	company,
	guest,
	permissions,
});
