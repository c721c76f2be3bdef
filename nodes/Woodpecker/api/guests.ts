import { z } from 'zod';

import { textOf } from '../base/values';
import { parseAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { checkedRows } from '../transport/paging';
import type { ApiResponse, EachAttempt } from '../transport/request';
import { COMPANIES_PATH } from './companies';

export type User = {
	id: number;
	name: string;
	email: string;
	roles: string[];
	guest_permissions: string[];
};

// Taking an absent list for "no permissions" would verify a revocation that never happened.
const access = z.object({
	roles: z.array(z.string()),
	guest_permissions: z.array(z.string()).nullable(),
});

export function usersPath(companyId: number): string {
	return `${COMPANIES_PATH}/${companyId}/users`;
}

export async function* listUsers(
	client: Client,
	companyId: number,
	role?: string,
	limit?: number,
): AsyncGenerator<User> {
	const request = { path: usersPath(companyId), query: { role } };
	for await (const user of checkedRows(client, request, limit)) {
		const { id, name, email } = user;
		const { roles, guest_permissions } = parseAnswer(
			access,
			user,
			'users with lists of roles and guest permissions',
		);
		if (role !== undefined && !roles.includes(role)) continue;
		yield {
			id,
			name: textOf(name),
			email: textOf(email),
			// Copies, because zod's lists have spare room, which adds up in a large agency.
			roles: roles.slice(),
			guest_permissions: guest_permissions?.slice() ?? [],
		};
	}
}

export async function putGuestPermissions(
	client: Client,
	companyId: number,
	eachAttempt: EachAttempt<Array<{ id: number; permissions: string[] }>>,
): Promise<ApiResponse> {
	return await client.send({
		method: 'PUT',
		path: `${COMPANIES_PATH}/${companyId}/guests/permissions`,
		eachAttempt: (attempt) =>
			eachAttempt((updates) =>
				attempt({ guests: updates.map(({ id, permissions }) => ({ id, permissions })) }),
			),
		repeatable: true,
	});
}

export const INVITATIONS_PER_REQUEST = 10;

/** Sends mail. Its answer is undocumented, and so is not read. */
export async function postInvitations(
	client: Client,
	companyId: number,
	people: Array<{ name: string; email: string; permissions: string[] }>,
): Promise<void> {
	const guests = people.map(({ name, email, permissions }) => ({
		name,
		email,
		guest_permissions: permissions,
	}));
	await client.send({
		method: 'POST',
		path: `${COMPANIES_PATH}/${companyId}/invite_guest`,
		body: { guests },
		repeatable: false,
		overlap: 'upToSix',
	});
}
