// The bulk jobs: what goes in, how it has to end, its floor, and how the HTTP Request node does it.
import { isEqual, sum } from 'lodash';

import { inboxMessage, prospect } from '../standIn/data';
import { byId } from '../support/parameters';
import { builtIn, httpRequest, TRIGGER_TYPE } from '../support/workflows';
import { HANDSHAKE_TRIPS } from './relay';
import { ROUND_TRIP_MS, SERVICE_MS } from './rig';

const LATENCY_MS = (HANDSHAKE_TRIPS + 1) * ROUND_TRIP_MS + SERVICE_MS;
const CLIENTS_PER_PAGE = 50;
const LEAVER = 'leaver@example.org';

/** The least time, in ms, for steps that follow each other and have these numbers of requests. */
const steps = (...counts: number[]) =>
	sum(counts.filter(Boolean).map((count) => LATENCY_MS + (count - 1) * SERVICE_MS));
const clientList = (clients: number) => steps(1, clients / CLIENTS_PER_PAGE - 1);
/** One alone, and then rounds of six. */
const mails = (count: number) => (1 + Math.ceil((count - 1) / 6)) * LATENCY_MS;

const ours = (parameters) => [{ parameters }];
const atClient = { account: 'client', companyId: byId('={{ $json.company }}') };
const isSameSet = (one, other) => isEqual(one.toSorted(), other.toSorted());
const all = (output, rows: number, status: string) =>
	output.length === rows && output.every((row) => row.status === status);

/** Whether each client holds exactly what its rows of the sheet ask for. */
function isAtEachClient({ state, sheet }, held, wanted) {
	const rowsOf = Object.groupBy(sheet, ({ company }) => company);
	return state.companies.every((client) => isSameSet(held(client), rowsOf[client.id].map(wanted)));
}

const withLeads = (sheet) =>
	sheet.map(({ company, guest }) => ({
		company,
		campaign: company * 100 + 1,
		message: guest,
		name: `Lead ${guest}`,
		email: `lead${guest}@example.com`,
	}));

/**
 * Gives a maker of HTTP Request nodes that send one request every `gapMs`. They wait for the clock's
 * next multiple of it, because n8n's own time, which varies, would come on top of a fixed interval.
 */
export const pacedRequests =
	(baseUrl: string, gapMs: number) =>
	(name: string, method: string, path: string, { client = '', body = undefined } = {}) => ({
		...httpRequest({
			method,
			url: `=${baseUrl}${path}`,
			sendHeaders: !!client,
			headerParameters: { parameters: [{ name: 'x-company-id', value: `={{ ${client} }}` }] },
			...(body && {
				sendBody: true,
				specifyBody: 'json',
				jsonBody: `=${JSON.stringify(body, null, 1).replace(/"#(.*?)"/g, '{{ $1 }}')}`,
			}),
			options: {
				batching: {
					batch: { batchSize: 1, batchInterval: `={{ ${gapMs} - Date.now() % ${gapMs} }}` },
				},
			},
		}),
		name,
	});

/** A peer that starts with the list of clients, of which the node Each gives one an item. */
const forEachClient = (nodes) => ({
	input: (_, { clients }) =>
		Array.from({ length: clients / CLIENTS_PER_PAGE }, (_, n) => ({ page: n + 1 })),
	nodes: (request) => [
		request('Clients', 'GET', '/v2/agency/companies?page={{ $json.page }}'),
		builtIn('Each', 'splitOut', 1, { fieldToSplitOut: 'content' }),
		...nodes(request),
	],
});
const AS_LISTED = { client: '$json.id' };
const AS_LISTED_EARLIER = { client: "$('Each').item.json.id" };

// In a peer's body, "#x" stands for the number that the expression x gives.
const updatingEachRow = {
	nodes: (request) => [
		request('Update', 'PUT', '/v2/agency/companies/{{ $json.company }}/guests/permissions', {
			body: { guests: [{ id: '#$json.guest', permissions: ['{{ $json.permissions }}'] }] },
		}),
	],
	requests: ({ rows }) => rows,
};

export function grantAll({ companies }) {
	for (const user of companies.flatMap(({ users }) => users))
		user.guest_permissions = ['mailboxes'];
}

export const areAllGranted = ({ state }) =>
	state.companies.every(({ users }) =>
		users.every((user) => isEqual(user.guest_permissions, ['mailboxes'])),
	);

const moreClients = (rowsEach: number) => (scale: number) => ({
	clients: 50 * scale,
	rows: 50 * scale * rowsEach,
});
const moreRows = (rows: number) => (scale: number) => ({ clients: 50, rows: rows * scale });

/** `isRight` looks at the stand-in, and holds for the peer too. `reports` looks at our node's output. */
export const JOBS = [
	{
		name: 'Grants, each guest checked',
		size: moreClients(20),
		nodes: ours({ inputMode: 'autoMap' }),
		isRight: areAllGranted,
		reports: (output, { rows }) => all(output, rows, 'updated'),
		floorMs: ({ clients }) => clientList(clients) + steps(clients, 1, 1, clients),
		peer: updatingEachRow,
	},
	{
		name: 'Sync, nothing differs',
		size: moreClients(20),
		prepare: grantAll,
		nodes: ours({ operation: 'sync', options: { listIsWhole: true } }),
		isRight: areAllGranted,
		reports: (output, { rows }) => all(output, rows, 'unchanged'),
		floorMs: ({ clients }) => clientList(clients) + steps(clients),
		peer: updatingEachRow,
	},
	{
		name: 'Enrolments',
		size: moreRows(1000),
		input: withLeads,
		nodes: ours({
			resource: 'prospect',
			operation: 'addToCampaign',
			...atClient,
			campaignId: byId('={{ $json.campaign }}'),
			email: '={{ $json.email }}',
		}),
		isRight: (end) =>
			isAtEachClient(
				end,
				({ id, prospects }) =>
					prospects.map(({ email, campaigns }) => `${email} ${campaigns[id * 100 + 1]}`),
				({ guest }) => `lead${guest}@example.com ACTIVE`,
			),
		reports: (output, { rows }) => all(output, rows, 'added'),
		floorMs: ({ clients }) => clientList(clients) + steps(clients),
		peer: {
			nodes: (request) => [
				request('Enrol', 'POST', '/v1/add_prospects_campaign', {
					client: '$json.company',
					body: {
						campaign: { campaign_id: '#$json.campaign' },
						prospects: [{ email: '{{ $json.email }}' }],
					},
				}),
			],
			requests: ({ rows }) => rows,
		},
	},
	{
		name: 'Invitations',
		size: moreRows(200),
		input: (sheet) =>
			withLeads(sheet).map(({ company, name, email }) => ({ client_id: company, name, email })),
		nodes: ours({ operation: 'invite', inputMode: 'autoMap' }),
		isRight: (end) =>
			end.state.mails.length === end.sheet.length &&
			isAtEachClient(
				end,
				({ invitations }) => invitations.map(({ email }) => email),
				({ guest }) => `lead${guest}@example.com`,
			),
		reports: (output, { rows }) => all(output, rows, 'invited'),
		floorMs: ({ clients, rows }) => mails(clients * Math.ceil(rows / clients / 10)),
		peer: {
			nodes: (request) => [
				request('Invite', 'POST', '/v2/agency/companies/{{ $json.client_id }}/invite_guest', {
					body: { guests: [{ name: '{{ $json.name }}', email: '{{ $json.email }}' }] },
				}),
			],
			requests: ({ rows }) => rows,
		},
	},
	{
		name: 'Mailboxes of all clients',
		hasNoRows: true,
		size: moreClients(1),
		input: () => [{}],
		nodes: ours({
			resource: 'mailbox',
			operation: 'getAll',
			account: 'allClients',
			returnAll: true,
		}),
		isRight: ({ state, output }) =>
			isSameSet(
				output.map(({ id }) => id),
				state.companies.flatMap(({ mailboxes }) => mailboxes.map(({ id }) => id)),
			),
		floorMs: ({ clients }) => clientList(clients) + steps(clients),
		peer: {
			...forEachClient((request) => [request('Mailboxes', 'GET', '/v2/mailboxes', AS_LISTED)]),
			requests: ({ clients }) => clients,
		},
	},
	{
		name: 'Pauses, each read back',
		size: moreClients(1),
		input: withLeads,
		nodes: ours({
			resource: 'campaign',
			operation: 'pause',
			...atClient,
			campaignId: byId('={{ $json.campaign }}'),
		}),
		isRight: ({ state }) =>
			state.companies.every(
				({ campaigns: [spring, autumn] }) =>
					spring.status === 'PAUSED' && autumn.status === 'DRAFT',
			),
		reports: (output, { rows }) => all(output, rows, 'PAUSED'),
		floorMs: ({ clients }) => clientList(clients) + steps(1, clients - 1, clients),
		peer: {
			...forEachClient((request) => [
				request('Pause', 'POST', '/v2/campaigns/{{ $json.id }}01/pause', AS_LISTED),
				request('Read back', 'GET', '/v1/campaign_list', AS_LISTED_EARLIER),
			]),
			requests: ({ clients }) => 2 * clients,
		},
	},
	{
		name: 'Delete Everywhere',
		hasNoRows: true,
		size: moreClients(1),
		prepare({ companies }) {
			for (const { id, prospects } of companies)
				prospects.push(prospect(1), ...(id % 5 ? [] : [prospect(2, { email: LEAVER })]));
		},
		input: () => [{}],
		nodes: ours({
			resource: 'prospect',
			operation: 'deleteEverywhere',
			email: LEAVER,
			blacklist: true,
			dryRun: false,
		}),
		isRight: ({ state }) =>
			[state.agencyBlacklist, state.own.blacklist].every(({ emails }) =>
				isEqual(emails, [LEAVER]),
			) && state.companies.every(({ prospects }) => isEqual(prospects, [prospect(1)])),
		reports: (output, { clients }) => all(output, clients / 5, 'deleted'),
		floorMs: ({ clients }) =>
			clientList(clients) + steps(clients + 1, 1, 1, 1, clients / 5, clients / 5),
		peer: {
			...forEachClient((request) => {
				const search = `/v1/prospects?search=email=${LEAVER}`;
				const isFound = {
					leftValue: '={{ !!$json.id }}',
					operator: { type: 'boolean', operation: 'true', singleValue: true },
				};
				return [
					request('Find', 'GET', search, AS_LISTED),
					builtIn('Found', 'filter', 2, {
						conditions: { conditions: [isFound], combinator: 'and', options: {} },
					}),
					request('Delete', 'DELETE', '/v1/prospects?id={{ $json.id }}', AS_LISTED_EARLIER),
					request('Read back', 'GET', search, AS_LISTED_EARLIER),
					...['/v2/agency/blacklist/emails', '/v2/blacklist/emails'].map((path, n) => ({
						...request(`Blacklist ${n}`, 'POST', path, { body: { emails: [LEAVER] } }),
						executeOnce: true,
					})),
				];
			}),
			requests: ({ clients }) => 1.4 * clients,
		},
	},
	{
		name: 'Blacklist, agency-wide',
		size: moreRows(1000),
		input: withLeads,
		nodes: ours({
			resource: 'blacklist',
			operation: 'add',
			account: 'agency',
			entries: '={{ $json.email }}',
		}),
		isRight: ({ state, sheet }) =>
			isSameSet(
				state.agencyBlacklist.emails,
				withLeads(sheet).map(({ email }) => email),
			),
		reports: (output, { rows }) => all(output, rows, 'blacklisted'),
		// The answer names no entry, so they are read back. About 125 fit into a URL.
		floorMs: ({ rows }) => steps(1, rows / 500 - 1, rows / 125),
		peer: {
			nodes: (request) => [
				request('Add', 'POST', '/v2/agency/blacklist/emails', {
					body: { emails: ['{{ $json.email }}'] },
				}),
			],
			requests: ({ rows }) => rows,
		},
	},
	{
		name: 'Replies',
		size: moreRows(50),
		prepare({ companies }) {
			for (const client of companies)
				client.messages = client.users.map(({ id }) => inboxMessage(id));
		},
		input: withLeads,
		nodes: ours({
			resource: 'message',
			operation: 'reply',
			...atClient,
			messageId: byId('={{ $json.message }}'),
			body: 'Thank you',
			dryRun: false,
		}),
		isRight: (end) =>
			isAtEachClient(
				end,
				({ repliedTo }) => repliedTo,
				({ guest }) => `lead${guest}@example.com`,
			),
		reports: (output, { rows }) => all(output, rows, 'sent'),
		floorMs: ({ clients, rows }) => clientList(clients) + mails(rows),
		peer: {
			nodes: (request) => [
				request('Reply', 'POST', '/v2/inbox/messages/{{ $json.message }}/reply', {
					client: '$json.company',
					body: { body: { html: 'Thank you' } },
				}),
			],
			requests: ({ rows }) => rows,
		},
	},
	{
		name: 'Publishing for all clients',
		hasNoRows: true,
		size: moreClients(1),
		trigger: {
			type: TRIGGER_TYPE,
			parameters: { account: 'allClients', events: ['prospect_replied'] },
		},
		isRight: ({ state }) =>
			state.companies.every(
				({ id, webhooks }) =>
					webhooks.length === 1 && webhooks[0].target_url.endsWith(`?client=${id}`),
			),
		floorMs: ({ clients }) => clientList(clients) + steps(clients),
	},
];
