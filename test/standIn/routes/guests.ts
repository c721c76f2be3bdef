import { isDeliverable } from '../data';
import { envelope, ok, v2Error } from '../replies';

const isWellFormed = (guest) => Number.isInteger(guest?.id) && Array.isArray(guest.permissions);

function updatePermissions({ company, body, behaviour }) {
	const guests = body?.guests;
	if (!Array.isArray(guests) || !guests.length || !guests.every(isWellFormed)) {
		return v2Error(400, 'Malformed guests');
	}
	if (guests.length > behaviour.mostGuestsPerRequest) return v2Error(400, 'Too many guests');
	if (new Set(guests.map(({ id }) => id)).size < guests.length) {
		return v2Error(400, 'Repeated guest');
	}
	let refusal;
	const changes = [];
	for (const { id, permissions } of guests) {
		const at = company.users.findIndex((user) => user.id === id && user.roles.includes('guest'));
		const meant = behaviour.takesNextGuest ? company.users.at(at + 1) : company.users[at];
		const user = behaviour.takesUserId && at >= 0 && meant;
		const unknown = permissions.find((permission) => permission !== 'mailboxes');
		if (!user) {
			if (behaviour.unknownGuest !== 200)
				refusal = v2Error(behaviour.unknownGuest, `No guest ${id}`);
		} else if (unknown && behaviour.unknownPermission === 400) {
			refusal = v2Error(400, `Unknown permission ${unknown}`);
		} else if (permissions.length || !behaviour.ignoresEmptyList) {
			const kept = behaviour.addsPermissions ? user.guest_permissions : [];
			changes.push(() => (user.guest_permissions = [...new Set([...kept, ...permissions])]));
		}
	}
	if (behaviour.staleReads)
		company.stale = Array(behaviour.staleReads).fill(structuredClone(company.users));
	if (!refusal && behaviour.clearsOthers)
		for (const user of company.users) user.guest_permissions = [];
	if (!refusal || behaviour.appliesInPart) changes.forEach((change) => change());
	return refusal ?? ok();
}

function listUsers(call) {
	const { role } = call.query;
	const pending = call.behaviour.listsPendingInvitees ? call.company.invitations : [];
	return envelope(
		[...(call.company.stale?.pop() ?? call.company.users), ...pending].filter(
			(user) => !role || user.roles.includes(role),
		),
		call,
	);
}

function invite({ company, body, state, behaviour }) {
	const guests = body?.guests;
	if (!Array.isArray(guests) || guests.length > 10) return v2Error(400, 'Give 1 to 10 guests');
	const invalid = guests.find(({ name, email }) => !name || !isDeliverable(email));
	if (invalid) return v2Error(400, `Invalid guest ${invalid.email}`);
	for (const { name, email, guest_permissions = [] } of guests) {
		const isSame = (user) => user.email.toLowerCase() === email.toLowerCase();
		if (company.users.some(isSame)) continue;
		state.mails.push(email);
		if (company.invitations.some(isSame)) continue;
		company.invitations.push({
			id: state.nextId++,
			name,
			email,
			roles: ['guest'],
			guest_permissions,
		});
	}
	return behaviour.invitationReply;
}

export const guestRoutes = {
	'POST /v2/agency/companies/:company/invite_guest': invite,
	'PUT /v2/agency/companies/:company/guests/permissions': updatePermissions,
	'GET /v2/agency/companies/:company/users': listUsers,
};
