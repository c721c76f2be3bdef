import type { IDataObject, IHookFunctions, IWebhookFunctions } from 'n8n-workflow';

import { fold } from '../base/text';
import { fieldOf, objectsIn, textOf } from '../base/values';
import { filtersField } from '../fields/common';
import { triggerCampaignFilter } from '../fields/locators';
import { openLocator } from '../input/values/reference';
import { asPositiveInteger, parseId } from '../input/values/scalars';
import { Collection } from '../parameters/parameters';
import { parseEvents } from './events';

export interface Selection {
	events: string[];
	campaignId?: number;
}

export const triggerFilters = filtersField(triggerCampaignFilter);

export function readSelection(context: IHookFunctions | IWebhookFunctions): Selection {
	const filters = new Collection(context.getNodeParameter('filters', {}));
	return {
		events: parseEvents(context.getNodeParameter('events', [])),
		campaignId: filters.optional('campaignId', 'Campaign', (locator, field) =>
			parseId(openLocator(locator).value, field),
		),
	};
}

/** Where it stands depends on the event, and it comes as a number, as text, or empty. */
function campaignOf({ prospect, email, campaign }: IDataObject): number | undefined {
	return [
		fieldOf(email, 'campaign_id'),
		fieldOf(prospect, 'campaign_id'),
		fieldOf(campaign, 'campaign_id'),
		fieldOf(campaign, 'id'),
	]
		.map(asPositiveInteger)
		.find(Boolean);
}

/** The wanted events of a delivery, which is a list or one bare event. Anything else has none. */
export function selectEvents(body: unknown, { events, campaignId }: Selection): IDataObject[] {
	return objectsIn(Array.isArray(body) ? body : [body])
		.filter(({ method }) => events.includes(fold(textOf(method))))
		.filter((event) => campaignId === undefined || campaignOf(event) === campaignId);
}
