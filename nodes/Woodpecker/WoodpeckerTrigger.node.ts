import {
	NodeConnectionTypes,
	type IHookFunctions,
	type INodeType,
	type INodeTypeDescription,
	type IWebhookFunctions,
	type IWebhookResponseData,
} from 'n8n-workflow';

import { chosenAccountFields } from './form/account';
import { notice, shownWhen } from './form/fields';
import { getCompanies, searchCampaigns, searchCompanies } from './form/pickers';
import { keepingExpression } from './form/wholeExpressions';
import { triggerOptions } from './trigger/addresses';
import { clientFields } from './trigger/client';
import { eventOptions, readSelection, selectEvents, triggerFilters } from './trigger/events';
import { Subscriptions } from './trigger/subscriptions';

const allClientsNotice = notice(
	'allClientsNotice',
	"This listens to the clients that are active when you publish, and not to your agency's own account. For a new client, unpublish the workflow and publish it again.",
);

export class WoodpeckerTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Woodpecker Trigger',
		name: 'woodpeckerTrigger',
		icon: { light: 'file:woodpecker.svg', dark: 'file:woodpecker.dark.svg' },
		group: ['trigger'],
		version: 1,
		subtitle: '={{ [].concat($parameter.events).join(", ").replaceAll("_", " ") }}',
		// The node panel shows this for the whole package.
		description:
			'Guests, prospects, campaigns and events of Woodpecker.co, the cold email service (unofficial)',
		defaults: { name: 'Woodpecker Trigger' },
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials: [{ name: 'woodpeckerApi', required: true }],
		webhooks: [
			{ name: 'default', httpMethod: 'POST', responseMode: 'onReceived', path: 'webhook' },
		],
		properties: [
			notice(
				'secretNotice',
				"Woodpecker does not sign its deliveries, so anyone who knows this trigger's URL can start the workflow. Keep the URL secret.",
			),
			...chosenAccountFields({ name: 'All Clients', value: 'allClients' }),
			shownWhen({ account: ['allClients'] }, allClientsNotice),
			{
				displayName: 'Events',
				name: 'events',
				type: 'multiOptions',
				required: true,
				default: [],
				options: eventOptions,
			},
			...[triggerFilters, triggerOptions].flatMap(keepingExpression),
		],
	};

	methods = { listSearch: { searchCampaigns, searchCompanies }, loadOptions: { getCompanies } };

	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				return await Subscriptions.run(this, 'exist');
			},
			async create(this: IHookFunctions): Promise<boolean> {
				return await Subscriptions.run(this, 'create');
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				return await Subscriptions.run(this, 'remove');
			},
		},
	};

	/** Unwanted deliveries get 200 too: Woodpecker drops a subscription that keeps failing. */
	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		const events = selectEvents(this.getBodyData(), readSelection(this));
		if (!events.length) return {};
		const client = await clientFields(this);
		if (client)
			return { workflowData: [events.map((event) => ({ json: { ...event, ...client } }))] };
		this.logger.warn('The Woodpecker Trigger dropped events that are for none of its clients.');
		return {};
	}
}
