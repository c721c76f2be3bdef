// The clients whose events the trigger gets. A delivery does not name its client.

import type { IDataObject, IHookFunctions, IWebhookFunctions } from 'n8n-workflow';

import type { Company } from '../api/companies';
import { Directory } from '../api/directory';
import { onlyMatch } from '../api/roster';
import type { Account } from '../api/webhooks';
import { Problem } from '../base/problem';
import { isSameName } from '../base/text';
import { objectsIn, textOf } from '../base/values';
import { toNodeError } from '../transport/apiProblem';
import { Client } from '../transport/client';
import { IN_EDITOR } from '../transport/retry';
import { splitList } from '../values/list';
import { parseAccount, parseNamedReference, type NamedReference } from '../values/reference';
import { asPositiveInteger } from '../values/scalars';

type Context = IHookFunctions | IWebhookFunctions;

export function isForAllClients(context: Context): boolean {
	return context.getNodeParameter('account', null) === 'allClients';
}

function readAccount(context: Context): NamedReference | undefined {
	return parseAccount(context.getNodeParameter('account', null), () =>
		context.getNodeParameter('companyId', null),
	);
}

export function asAccount({ id, name }: Company): Account {
	return { clientId: id, clientName: name };
}

/** The accounts that the form asks for. */
export async function chosenAccounts(context: Context, directory: Directory): Promise<Account[]> {
	if (!isForAllClients(context)) {
		const client = readAccount(context);
		return [client ? asAccount(await directory.company(client)) : {}];
	}
	const field = 'Excluded Client Names or IDs';
	const roster = await directory.companies();
	const advice = `Correct or remove it in the option '${field}'.`;
	const excluded = splitList(context.getNodeParameter('options.excludedClients', []), field)
		.map((entry) => parseNamedReference(entry, field))
		.map((one) => one.id ?? onlyMatch(roster, one, ['client', 'clients'], advice).id);
	const clients = roster.rows.filter(({ id, active }) => active === true && !excluded.includes(id));
	if (clients.length) return clients.map(asAccount);
	throw new Problem('There is no client to listen to', 'No client is active, or all are excluded.');
}

export function parseStored({ clientId, clientName }: IDataObject): Account {
	return { clientId: asPositiveInteger(clientId), clientName: textOf(clientName) || undefined };
}

/** They are stored, so that they are still known once renamed. Older state is itself the one client. */
export function storedClients(context: Context): Account[] {
	const state = context.getWorkflowStaticData('node');
	return objectsIn(state.clients ?? [state])
		.map(parseStored)
		.filter(({ clientId }) => clientId);
}

/** The fields that each event gets, or undefined if the delivery is not for this trigger. */
export async function clientFields(context: IWebhookFunctions): Promise<IDataObject | undefined> {
	const { client: addressed } = context.getQueryData() as IDataObject;
	const stored = storedClients(context);
	if (isForAllClients(context)) {
		const client = stored.find(({ clientId }) => String(clientId) === addressed);
		return client && { client_id: client.clientId, client_name: client.clientName };
	}
	// It is left over from All Clients, and must not pass for this account's.
	if (addressed !== undefined) return undefined;
	const account = readAccount(context);
	if (!account) return {};
	const { clientId, clientName } = stored[0] ?? {};
	// A test in the editor may be for another client than the published trigger.
	const isKept =
		account.id === undefined
			? !!clientId && (!clientName || isSameName(clientName, account.name))
			: account.id === clientId;
	if (isKept && (clientName || account.name))
		return { client_id: clientId, client_name: clientName ?? account.name };

	try {
		const client = await new Directory(new Client(context, IN_EDITOR)).company(account);
		context.getWorkflowStaticData('node').clients = [asAccount(client)];
		return { client_id: client.id, client_name: client.name };
	} catch (error) {
		// Without its client, an event would pass for one of the own account.
		if (account.id === undefined) throw toNodeError(context.getNode(), error);
		return { client_id: account.id, client_name: null };
	}
}
