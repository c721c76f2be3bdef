// The events that a user can choose, and the deliveries that bring them.
import type {
	IDataObject,
	IHookFunctions,
	INodePropertyOptions,
	IWebhookFunctions,
} from 'n8n-workflow';

import { fold } from '../base/text';
import { fieldOf, objectsIn, textOf } from '../base/values';
import { filtersField, shownWhen } from '../form/fields';
import { triggerCampaignFilter } from '../form/locators';
import { listOf } from '../values/list';
import { Collection } from '../values/parameters';
import { openLocator } from '../values/reference';
import { asPositiveInteger, oneOf, parseId } from '../values/scalars';

const LABELS = {
	campaign_completed: 'Campaign Completed',
	campaign_sent: 'Campaign Email Sent',
	campaign_paused_by_bounce_shield: 'Campaign Paused by Bounce Shield',
	email_opened: 'Email Opened',
	followup_after_autoreply: 'Follow-Up Date Set After Autoreply',
	link_clicked: 'Link Clicked',
	linkedin_automation_account_connected: 'LinkedIn Account Connected',
	linkedin_automation_account_disconnected: 'LinkedIn Account Disconnected',
	linkedin_automation_connection_request_accepted: 'LinkedIn Connection Request Accepted',
	linkedin_automation_direct_message_sent: 'LinkedIn Message Sent',
	linkedin_automation_prospect_replied: 'LinkedIn Prospect Replied',
	smtp_mailbox_send_error: 'Mailbox Stopped Sending',
	prospect_autoreplied: 'Prospect Autoreplied',
	prospect_blacklisted: 'Prospect Blacklisted',
	prospect_bounced: 'Prospect Bounced',
	prospect_interested: 'Prospect Interested',
	prospect_invalid: 'Prospect Invalid',
	prospect_maybe_later: 'Prospect Maybe Later',
	prospect_non_responsive: 'Prospect Nonresponsive',
	prospect_not_interested: 'Prospect Not Interested',
	prospect_opt_out: 'Prospect Opted Out',
	prospect_replied: 'Prospect Replied',
	prospect_saved: 'Prospect Saved',
	secondary_replied: 'Secondary Reply',
	task_created: 'Task Created',
	task_done: 'Task Done',
	task_ignored: 'Task Ignored',
};

export const eventOptions: INodePropertyOptions[] = Object.entries(LABELS).map(([value, name]) => ({
	name,
	value,
	// The node panel's own wording would be "On linked in".
	action: `On ${name.toLowerCase().replace('linkedin', 'LinkedIn')}`,
}));

function parseEvents(value: unknown): string[] {
	return listOf(oneOf(Object.keys(LABELS)))(value, 'Events');
}

interface Selection {
	events: string[];
	campaignId?: number;
}

export const triggerFilters = shownWhen(
	{ account: ['own', 'client'] },
	filtersField(triggerCampaignFilter),
);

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
