// The account that an operation acts in: its fields, and their reader.
import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';

import type { CampaignAddress } from '../api/campaigns';
import { Problem } from '../base/problem';
import { isBlank, show, textOf } from '../base/values';
import type { Row } from '../runner/row';
import type { Run } from '../runner/run';
import type { Parameters } from '../values/parameters';
import {
	openLocator,
	parseAccount,
	parseNamedReference,
	type NamedReference,
} from '../values/reference';
import { asPositiveInteger } from '../values/scalars';
import { notice, shownWhen } from './fields';
import { companyLocator } from './locators';

/**
 * A choice of its own, rather than an optional company: the editor empties a picked company when
 * the credential changes, and that must not turn into the agency's own account.
 */
export function accountFields(...more: INodePropertyOptions[]): INodeProperties[] {
	return [
		{
			displayName: 'Account',
			name: 'account',
			type: 'options',
			default: 'own',
			options: [
				{
					name: 'Own Account',
					value: 'own',
					description: 'The account that the API key belongs to',
				},
				{ name: 'Client', value: 'client', description: "One of your agency's clients" },
				...more,
			],
		},
		{ ...companyLocator, displayOptions: { show: { account: ['client'] } } },
	];
}

/** For a Get Many. */
export const accountOrAllFields: INodeProperties[] = [
	...accountFields({
		name: 'All Clients',
		value: 'allClients',
		description: 'Every active client, one after another',
	}),
	shownWhen(
		{ account: ['allClients'] },
		notice(
			'allClientsNotice',
			"This lists every active client, and not your agency's own account. A limit applies to each client.",
		),
	),
];

/** The `id` of a client's row that a field names. In any other account it may mean something else. */
interface DraggedId {
	id: unknown;
	clientId?: number;
	clientName: string;
}

type ChosenClient = NamedReference & { dragged?: DraggedId };

/** The account, and perhaps the campaign, that a row is about, as the user named them. */
export interface ScopeInput {
	client?: ChosenClient;
	campaign?: NamedReference;
}

export interface Scope {
	clientId?: number;
	campaignId?: number;
	/** As the user named it, for errors. */
	campaign?: NamedReference;
}

type InCampaign = CampaignAddress & { campaign: NamedReference };

/** The fields into which an item's `id` may be dragged. */
const NAMING_FIELDS = [
	'campaignId',
	'messageId',
	'mailboxId',
	'mailboxIds',
	'prospectId',
	'filters.campaignId',
	'filters.mailboxIds',
	'options.mailboxId',
	'updateFields.mailboxIds',
];

function draggedIdOf(parameters: Parameters): DraggedId | undefined {
	const { client_id: clientId, client_name: clientName, id } = parameters.json;
	// Copy reads from one account and writes to another.
	if (isBlank(clientId) || isBlank(clientName) || parameters.stored.operation === 'copy')
		return undefined;
	const named = NAMING_FIELDS.filter((path) => parameters.has(path))
		.flatMap((path) => parameters.get(path))
		.flatMap((value) => asPositiveInteger(openLocator(value).value) ?? []);
	if (!named.some((one) => one === asPositiveInteger(id))) return undefined;
	return { id, clientId: asPositiveInteger(clientId), clientName: textOf(clientName) };
}

function idOfOtherAccount({ id, clientName }: DraggedId, chosen?: string): Problem {
	return new Problem(
		chosen
			? `This row comes from another client than ${show(chosen)}`
			: "This row comes from a client, but 'Account' is 'Own Account'",
		`The ID ${show(id)} belongs to ${show(clientName)}, and may mean something else in ${chosen ? 'another' : 'your own'} account.`,
		`Set 'Account' to 'Client', choose 'By ID' under 'Client', and drag "client_id" into it.`,
	);
}

export function readClient(parameters: Parameters): ChosenClient | undefined {
	const client = parseAccount(parameters.get('account'), () => parameters.get('companyId'));
	const dragged = draggedIdOf(parameters);
	if (!dragged) return client;
	if (!client) throw idOfOtherAccount(dragged);
	return { ...client, dragged };
}

/** The ID of the client to act as, or undefined for the own account. */
export async function resolveClient(run: Run, client?: ChosenClient): Promise<number | undefined> {
	if (!client) return undefined;
	const { id, name } = await run.directory.company(client);
	const { dragged } = client;
	if (dragged?.clientId === undefined || dragged.clientId === id) return id;
	// A sheet's client_id may be another system's, so both its ID and its name have to be a client's.
	const origin = { id: dragged.clientId, name: dragged.clientName };
	if (await run.directory.company(origin).catch(() => undefined))
		throw idOfOtherAccount(dragged, name);
	return id;
}

export function readCompany(parameters: Parameters): NamedReference {
	return parseNamedReference(parameters.get('companyId'), 'Client');
}

export function readCampaign(parameters: Parameters): NamedReference {
	return parseNamedReference(parameters.get('campaignId'), 'Campaign');
}

export async function resolveScope(run: Run, { client, campaign }: ScopeInput): Promise<Scope> {
	const clientId = await resolveClient(run, client);
	return { clientId, campaignId: campaign && (await run.directory.campaignId(clientId, campaign)) };
}

/** One row for each item, with its account and campaign resolved. */
export async function readScoped<Value extends object>(
	run: Run,
	read: (parameters: Parameters) => Value & Pick<ScopeInput, 'campaign'>,
): Promise<Array<Row<Value & Scope>>> {
	const rows = await run.read((parameters) => ({
		client: readClient(parameters),
		...read(parameters),
	}));
	return await resolveScopes(run, rows);
}

export async function resolveScopes<Value extends ScopeInput>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value & Scope>>> {
	return await run.lookUp('scope', rows, async (value) => ({
		...value,
		...(await resolveScope(run, value)),
	}));
}

/** As `readScoped`, for an operation that always has a campaign. */
export async function readInCampaign<Value extends object>(
	run: Run,
	read: (parameters: Parameters) => Value,
): Promise<Array<Row<Value & InCampaign>>> {
	const rows = await readScoped(run, (parameters) => ({
		campaign: readCampaign(parameters),
		...read(parameters),
	}));
	// A campaign that is named either resolves to its ID or fails its row.
	return rows as Array<Row<Value & InCampaign>>;
}
