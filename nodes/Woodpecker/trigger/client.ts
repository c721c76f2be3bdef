// The client whose events the trigger gets. A delivery does not name it.

import type { IDataObject, IHookFunctions, IWebhookFunctions } from 'n8n-workflow';

import type { Company } from '../api/companies';
import { Directory } from '../api/directory';
import { isSameName } from '../base/text';
import { textOf } from '../base/values';
import { toNodeError } from '../transport/apiProblem';
import { Client } from '../transport/client';
import { IN_EDITOR } from '../transport/retry';
import { parseAccount, type NamedReference } from '../values/reference';

export function readAccount(
	context: IHookFunctions | IWebhookFunctions,
): NamedReference | undefined {
	return parseAccount(context.getNodeParameter('account', null), () =>
		context.getNodeParameter('companyId', null),
	);
}

/** Looks the client up, and keeps it, so that one that was chosen by name is still known after it is renamed. */
export async function rememberClient(
	context: IHookFunctions | IWebhookFunctions,
	client: Client,
	account: NamedReference,
): Promise<Company> {
	const company = await new Directory(client).company(account);
	Object.assign(context.getWorkflowStaticData('node'), {
		clientId: company.id,
		clientName: company.name,
	});
	return company;
}

/** The fields that each event gets. Those of the own account get none. */
export async function clientFields(context: IWebhookFunctions): Promise<IDataObject> {
	const account = readAccount(context);
	if (!account) return {};
	const { clientId, clientName } = context.getWorkflowStaticData('node');
	// A test in the editor may be for another client than the published trigger.
	const isKept =
		account.id === undefined
			? !!clientId && (!clientName || isSameName(textOf(clientName), account.name))
			: account.id === clientId;
	if (isKept && (clientName || account.name))
		return { client_id: clientId, client_name: clientName ?? account.name };

	try {
		const { id, name } = await rememberClient(context, new Client(context, IN_EDITOR), account);
		return { client_id: id, client_name: name };
	} catch (error) {
		// Without its client, an event would pass for one of the own account.
		if (account.id === undefined) throw toNodeError(context.getNode(), error);
		return { client_id: account.id, client_name: null };
	}
}
