// The account that an operation acts in: its fields, and their reader.
import { get } from 'lodash';
import type { IDataObject, INodeProperties, INodePropertyOptions } from 'n8n-workflow';

import type { CampaignAddress } from '../api/campaigns';
import { MissingValue, Problem } from '../base/problem';
import { fold } from '../base/text';
import { isBlank, isRecord, show, textOf } from '../base/values';
import type { Row, RowRecord } from '../runner/row';
import type { Run } from '../runner/run';
import { isRejection } from '../transport/apiProblem';
import { parseText, unlessBlank } from '../values/cell';
import { isExpression } from '../values/expressions';
import type { Parameters } from '../values/parameters';
import {
	asTyped,
	openLocator,
	parseNamedReference,
	type NamedReference,
} from '../values/reference';
import { asPositiveInteger, oneOf, parseId } from '../values/scalars';
import { notice, shownWhen } from './fields';
import { companyLocator } from './locators';

/**
 * A choice of its own, rather than an optional company: the editor empties a picked company when
 * the credential changes, and that must not turn into the agency's own account.
 */
export function chosenAccountFields(...more: INodePropertyOptions[]): INodeProperties[] {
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

/** For a node that has input rows. */
export function accountFields(...more: INodePropertyOptions[]): INodeProperties[] {
	const description = 'The client that each input row names in "client_id"';
	return chosenAccountFields({ name: 'From Input Row', value: 'fromInput', description }, ...more);
}

export const ACCOUNTS = ['own', 'client', 'fromInput'];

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

/** A value that was dragged from a client's row. In any other account it may mean something else. */
type Dragged = { value: unknown; origin: { id: number; name: string }; source?: string };
type OwnAccount = { isOwn: true; id?: undefined; name?: undefined };
type ChosenClient = (NamedReference | OwnAccount) & { dragged?: Dragged[] };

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

/** The fields that take an ID, which means something in one account only. */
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

function valuesIn(data: unknown): unknown[] {
	return isRecord(data) || Array.isArray(data) ? Object.values(data).flatMap(valuesIn) : [data];
}

function draggedFromClients(parameters: Parameters, isOwn: boolean): Dragged[] {
	const { stored } = parameters;
	// The own account may have the same email or name, and Delete would remove that for good.
	const textCounts = isOwn && stored.operation === 'delete';
	const keyOf = (one: unknown): unknown =>
		asPositiveInteger(one) ?? (textCounts && fold(textOf(one)));
	// Copy's mailboxes are its target's.
	return (stored.operation === 'copy' ? ['campaignId'] : NAMING_FIELDS).flatMap((path) => {
		const code = valuesIn(get(stored, path)).filter(isExpression).join();
		const items: Array<{ json: IDataObject; source?: string }> = parameters.earlierItems(code);
		if (items.length ? /\$(?:json|input)\b/.test(code) : code) items.push(parameters);
		return items.flatMap(({ json, source }) => {
			const [id, name] = [asPositiveInteger(json.client_id), asTyped(json.client_name)];
			if (!id || !name) return [];
			const keys = valuesIn(json).map(keyOf).filter(Boolean);
			const values = [openLocator(parameters.get(path)).value].flat();
			const value = values.find((one) => keys.includes(keyOf(one)));
			return value === undefined ? [] : { value, origin: { id, name }, source };
		});
	});
}

function ofOtherAccount({ value, origin, source }: Dragged, chosen?: string): Problem {
	const cure = source ? `'Client', By ID, with {{ ${source}.client_id }}` : "'From Input Row'";
	return new Problem(
		chosen
			? `This row comes from another client than ${show(chosen)}`
			: "This row comes from a client, but 'Account' is 'Own Account'",
		`${show(value)} was dragged from a row of ${show(origin.name)}, and may mean something else in ${chosen ? 'another' : 'your own'} account.`,
		`Set 'Account' to ${cure}. If you do mean the account that is chosen now, first remove "client_id" from the row with an Edit Fields node, and drag the value from there.`,
	);
}

const NO_CLIENT = "'From Input Row' needs it, and never uses your own account instead.";

function clientOfRow({ json, stored }: Parameters): NamedReference {
	// The editor keeps what was picked under Own Account when 'Account' changes.
	const locators = NAMING_FIELDS.map((path) => openLocator(get(stored, path)));
	if (locators.some(({ mode, value }) => mode === 'list' && !isBlank(value)))
		throw new Problem(
			"What is picked from a list cannot be used with 'From Input Row'",
			"It belongs to one account. Drag a column into that field, or set 'Account' to 'Client'.",
		);
	if (isBlank(json.client_id)) throw new MissingValue('This row has no "client_id"', NO_CLIENT);
	const name = unlessBlank(parseText)(json.client_name, 'client_name');
	return { id: parseId(json.client_id, 'client_id'), name };
}

export function readClient(parameters: Parameters): ChosenClient | undefined {
	const account = oneOf(ACCOUNTS)(parameters.get('account'), 'Account');
	const dragged = draggedFromClients(parameters, account === 'own');
	if (account === 'own') return dragged.length ? { isOwn: true, dragged } : undefined;
	return { ...(account === 'client' ? readCompany : clientOfRow)(parameters), dragged };
}

/** A key that is refused the list is no agency's, and has no clients. Any other failure leaves it open. */
function unlessNoAgency(error: unknown): undefined {
	if (get(error, 'answer.status') !== 403 && !isRejection(error)) throw error;
}

/** Tells the row's record its client, and gives the ID to act as, or undefined for the own account. */
export async function resolveClient(
	run: Run,
	record: RowRecord,
	client?: ChosenClient,
): Promise<number | undefined> {
	const named = client && !('isOwn' in client) ? client : undefined;
	record.client = named && { id: named.id };
	const chosen = named && (await run.directory.company(named));
	for (const dragged of client?.dragged ?? []) {
		if (dragged.origin.id === chosen?.id) continue;
		// A sheet's client_id may be another system's, so both its ID and its name have to be a client's.
		const clients = await run.directory.companies().catch(unlessNoAgency);
		if (clients?.matching(dragged.origin).length) throw ofOtherAccount(dragged, chosen?.name);
	}
	record.client = chosen && { id: chosen.id, name: chosen.name };
	return chosen?.id;
}

export function readCompany(parameters: Parameters): NamedReference {
	return parseNamedReference(parameters.get('companyId'), 'Client');
}

export function readCampaign(parameters: Parameters): NamedReference {
	return parseNamedReference(parameters.get('campaignId'), 'Campaign');
}

export async function resolveScope(
	run: Run,
	record: RowRecord,
	{ client, campaign }: ScopeInput,
): Promise<Scope> {
	const clientId = await resolveClient(run, record, client);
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
	return await run.lookUp('scope', rows, async (value, record) => ({
		...value,
		...(await resolveScope(run, record, value)),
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
