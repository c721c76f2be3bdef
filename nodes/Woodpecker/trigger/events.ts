import type { INodePropertyOptions } from 'n8n-workflow';

import { listOf } from '../input/values/list';
import { oneOf } from '../input/values/scalars';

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

export function parseEvents(value: unknown): string[] {
	return listOf(oneOf(Object.keys(LABELS)))(value, 'Events');
}
