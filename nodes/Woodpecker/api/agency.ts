import { fieldOf, textOf } from '../base/values';
import { unexpectedAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { envelopeRows, identifiedRows, type Identified } from '../transport/paging';

export type Company = Identified & { name: string };

export type User = {
	id: number;
	name: string;
	email: string;
	roles: string[];
	guest_permissions: string[];
};

export const COMPANIES_PATH = '/v2/agency/companies';

function isTextList(value: unknown): value is string[] {
	return Array.isArray(value) && value.every((entry) => typeof entry === 'string');
}

export async function* listCompanies(client: Client, active?: boolean): AsyncGenerator<Company> {
	for await (const row of envelopeRows(client, { path: COMPANIES_PATH, query: { active } })) {
		if (active === undefined || row.active === active) yield { ...row, name: textOf(row.name) };
	}
}

export async function* listUsers(
	client: Client,
	companyId: number,
	role?: string,
): AsyncGenerator<User> {
	const request = { path: `${COMPANIES_PATH}/${companyId}/users`, query: { role } };
	for await (const { id, name, email, roles, guest_permissions } of envelopeRows(client, request)) {
		// Taking an absent list for "no permissions" would verify a revocation that never happened.
		const permissions = guest_permissions === null ? [] : guest_permissions;
		if (!isTextList(roles) || !isTextList(permissions)) {
			throw unexpectedAnswer('users with lists of roles and guest permissions');
		}
		if (role !== undefined && !roles.includes(role)) continue;
		yield { id, name: textOf(name), email: textOf(email), roles, guest_permissions: permissions };
	}
}

export async function putGuestPermissions(
	client: Client,
	companyId: number,
	guests: Array<{ id: number; permissions: string[] }>,
): Promise<void> {
	await client.send({
		method: 'PUT',
		path: `${COMPANIES_PATH}/${companyId}/guests/permissions`,
		body: { guests },
		repeatable: true,
	});
}

/** Sends mail. Its answer is undocumented, and so is not read. */
export async function postInvitations(
	client: Client,
	companyId: number,
	guests: Array<{ name: string; email: string; guest_permissions: string[] }>,
): Promise<void> {
	await client.send({
		method: 'POST',
		path: `${COMPANIES_PATH}/${companyId}/invite_guest`,
		body: { guests },
		repeatable: false,
	});
}

export async function listCompanyMailboxes(
	client: Client,
	companyId: number,
): Promise<Identified[]> {
	const { body } = await client.read({ path: `${COMPANIES_PATH}/${companyId}/email_accounts` });
	return identifiedRows(fieldOf(body, 'content'));
}
