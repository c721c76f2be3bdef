import {
	NodeConnectionTypes,
	type IHookFunctions,
	type INodeType,
	type INodeTypeDescription,
	type IWebhookFunctions,
	type IWebhookResponseData,
} from 'n8n-workflow';

import { chosenAccountFields } from './form/account';
import { notice } from './form/fields';
import { searchCampaigns, searchCompanies } from './form/pickers';
import { keepingExpression } from './form/wholeExpressions';
import { triggerOptions } from './trigger/addresses';
import { clientFields } from './trigger/client';
import { eventOptions, readSelection, selectEvents, triggerFilters } from './trigger/events';
import { Subscriptions } from './trigger/subscriptions';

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
			...chosenAccountFields(),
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

	methods = { listSearch: { searchCampaigns, searchCompanies } };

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
		return { workflowData: [events.map((event) => ({ json: { ...event, ...client } }))] };
	}
}
