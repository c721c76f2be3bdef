export const AGENCY_KEY = '1001.exampleAgencyKey';
export const CLIENT_KEY = '1002.exampleClientKey';

/** The stand-in refuses the .invalid domain, which the node's own check lets through. */
export const isDeliverable = (email) => /^\S+@\S+$/.test(email) && !email.endsWith('.invalid');

export function guest(id: number, permissions: string[] = [], email = `guest${id}@example.com`) {
	return { id, name: `Guest ${id}`, email, roles: ['guest'], guest_permissions: permissions };
}

export function teamMember(id: number, email = `team${id}@example.com`) {
	return { id, name: `Team Member ${id}`, email, roles: ['admin', 'owner'], guest_permissions: [] };
}

/** One mailbox, which Woodpecker lists as two. */
export function mailboxPair(id: number, error: string | null = null) {
	const both = { email: `sender${id}@example.com`, provider: 'CUSTOM' };
	return [
		{ id, type: 'SMTP', details: { ...both, error, from_name: 'Sender', imap_id: id + 1 } },
		{ id: id + 1, type: 'IMAP', details: { ...both, error: null } },
	];
}

export function prospect(id: number, fields = {}) {
	/** `campaigns` maps the ID of each campaign that they are in to their status there. */
	return {
		id,
		email: `lead${id}@example.com`,
		status: 'ACTIVE',
		campaigns: {},
		responses: [],
		...fields,
	};
}

/** A campaign of two emails, of which the first has two versions. `steps` is a plain list here. */
function campaign(id: number, name: string, status: string, mailboxId: number) {
	const email = (step: number, subjects) => ({
		id: `step-${id}-${step}`,
		type: 'EMAIL',
		delivery_time: { MONDAY: [{ from: '09:00', to: '15:00' }] },
		body: {
			versions: subjects.map((subject, n) => ({
				id: `version-${id}-${step}-${n}`,
				subject,
				message: '<p>Hello {{FIRST_NAME}}</p>',
				signature: 'SENDER',
				track_opens: false,
			})),
		},
		followup_after: { range: 'DAY', value: step + 1 },
	});
	const settings = { timezone: 'Europe/Warsaw', daily_enroll: 20, list_unsubscribe: true };
	return {
		id,
		name,
		status,
		error: '',
		email_account_ids: [mailboxId],
		settings,
		steps: [email(1, ['An idea', 'A question']), email(2, [null])],
	};
}

/** `filed` is what the inbox's filters match, by their names. It is not on the wire. */
export function inboxMessage(id: number, filed = {}) {
	return {
		id,
		subject: `Re: ${id}`,
		from_email: `lead${id}@example.com`,
		body: { html: '<p>Tell me more</p>' },
		filed,
	};
}

/** What the agency and each of its clients has of its own. Account N has campaigns N01 and N02. */
function account(id: number) {
	return {
		mailboxes: mailboxPair(id * 10),
		prospects: [],
		campaigns: [
			campaign(id * 100 + 1, `Spring ${id}`, 'RUNNING', id * 10),
			campaign(id * 100 + 2, `Autumn ${id}`, 'DRAFT', id * 10),
		],
		messages: [inboxMessage(71)],
		replies: [],
		/** Who got each of those. */
		repliedTo: [],
		reports: [],
		tasks: [],
		team: [{ id: 9001, name: 'Team Member 9001', email: 'team9001@example.com', role: 'admin' }],
		linkedIn: [{ id: id * 10 + 5, full_name: `Profile ${id}`, session_status: 'CONNECTED' }],
		blacklist: { emails: [], domains: [] },
		webhooks: [],
	};
}

export function company(id: number, name: string, users = [], active = true) {
	return { id, name, active, users, invitations: [], ...account(id) };
}

/** The small agency that the examples, the demo and most tests work on. */
export function sampleAgency() {
	return {
		nextId: 1_000_001,
		/** The recipient of each invitation mail. */
		mails: [],
		own: account(41),
		agencyBlacklist: { emails: [], domains: [] },
		companies: [
			company(501, 'Example Client A', [
				teamMember(9001),
				guest(7001),
				guest(7002, ['mailboxes']),
				guest(7003),
			]),
			company(502, 'Example Client B', [
				teamMember(9001),
				guest(7004),
				guest(7005, ['mailboxes'], 'guest7002@example.com'),
			]),
			company(503, 'Example Former Client', [guest(7006, ['mailboxes'])], false),
		],
	};
}

/** Company N, from 1, is named "Client N" and has the guests from N * 100,000 + 1 on. */
export function generatedCompanies(count: number, guestsEach: number) {
	return Array.from({ length: count }, (_, index) => {
		const id = index + 1;
		const guests = Array.from({ length: guestsEach }, (_, n) => guest(id * 100_000 + n + 1));
		return company(id, `Client ${id}`, guests);
	});
}

/** A row that grants Mailboxes for every guest, taking the companies in turn. */
export function interleavedRows(companies) {
	return companies[0].users.flatMap((_, n) =>
		companies.map(({ id, users }) => ({
			company: id,
			guest: users[n].id,
			permissions: 'mailboxes',
		})),
	);
}
