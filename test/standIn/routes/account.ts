import { envelope, notFound, ok } from '../replies';

function mailboxesOf({ account, behaviour }) {
	return account.mailboxes.map((mailbox) =>
		mailbox.type === 'SMTP' && behaviour.reconnectFlag
			? { ...mailbox, details: { reconnect_required: false, ...mailbox.details } }
			: mailbox,
	);
}

function getMailbox(call) {
	const mailbox = mailboxesOf(call).find(({ id }) => id === Number(call.ids.mailbox));
	return mailbox ? ok(mailbox) : notFound();
}

function patchMailbox({ account, ids, body }) {
	const mailbox = account.mailboxes.find(
		({ id, type }) => id === Number(ids.mailbox) && type === 'SMTP',
	);
	if (!mailbox) return notFound();
	mailbox.details.signature = body.footer || null;
	return ok();
}

function connectLink({ company, ids }) {
	const account_id = Number(ids.profile);
	if (!company.linkedIn.some(({ id }) => id === account_id)) return notFound();
	return ok({ account_id, connect_account_link: `https://example.com/connect/${account_id}` }, 201);
}

export const accountRoutes = {
	'GET /v1/me': () => ok({ user_id: 9001, firm_id: 55 }),
	'GET /v2/mailboxes': (call) => ok(mailboxesOf(call)),
	'GET /v2/mailboxes/:mailbox': getMailbox,
	'PATCH /v2/mailboxes/:mailbox': patchMailbox,
	'GET /v2/users': ({ account, query, behaviour }) =>
		envelope(account.team, { query: { page: Number(query.page ?? 0) + 1 }, behaviour }),
	'GET /v2/manual_tasks': ({ account, query, behaviour }) =>
		ok(
			account.tasks.length
				? account.tasks.slice(0, Math.min(query.limit ?? 500, 500))
				: behaviour.noTasks,
		),
	'GET /v2/linkedin_accounts': ({ account, query }) =>
		ok({
			linkedin_accounts: account.linkedIn.filter(
				({ session_status }) => !query.status || session_status === query.status,
			),
		}),
	'POST /v2/agency/companies/:company/linkedin_accounts/:profile/generate-connect-link':
		connectLink,
};
