import type { INodeProperties } from 'n8n-workflow';

import type { CampaignSettings } from '../../api/campaignBody';
import { MOST_PER_DAY } from '../../api/campaignLimits';
import { choiceField, switchField } from '../../form/fields';
import type { Collection } from '../../values/parameters';
import { oneOf, parseFlag, upTo } from '../../values/scalars';
import { parseTimeZone } from '../../values/time';

// Lint wants this label for a list that is loaded.
export const timeZoneField: INodeProperties = {
	displayName: 'Time Zone Name or ID',
	name: 'timeZone',
	type: 'options',
	default: '',
	allowArbitraryValues: true,
	typeOptions: { loadOptionsMethod: 'getTimeZones' },
	description:
		'Choose from the list, or specify an ID using an <a href="https://docs.n8n.io/code/expressions/">expression</a>',
};

export const dailyLimitField: INodeProperties = {
	displayName: 'Daily Limit',
	name: 'dailyLimit',
	type: 'number',
	typeOptions: { minValue: 1, maxValue: MOST_PER_DAY },
	default: 50,
	hint: 'First emails a day. Woodpecker may count them for each mailbox, and more than 500 needs an add-on.',
};

const CATCH_ALL_MODES = {
	BALANCED: 'Balanced',
	MAXIMUM: 'Maximum',
	NONE: 'None',
	ONLY_VERIFY: 'Only Verify',
};

export const settingFields: INodeProperties[] = [
	choiceField('catchAllMode', 'Catch-All Verification', CATCH_ALL_MODES),
	{
		...switchField(
			'gdprUnsubscribe',
			'GDPR Unsubscribe',
			"Whether to use Woodpecker's GDPR version of unsubscribing",
		),
		hint: 'This does nothing unless the email or the signature has the {{UNSUBSCRIBE}} snippet',
	},
	switchField(
		'listUnsubscribe',
		'List-Unsubscribe Header',
		"Whether emails carry the header behind a mail program's own unsubscribe button",
	),
	switchField(
		'pauseDomainOnReply',
		'Pause Colleagues After a Reply',
		'Whether a reply pauses the other prospects at the same domain',
	),
	switchField(
		'prospectTimeZone',
		"Use Prospect's Time Zone",
		"Whether to send by a prospect's own time zone, where one is stored",
	),
];

/** Only the settings that were added to the collection. */
export function readSettings(given: Collection): CampaignSettings {
	return {
		timeZone: given.optional('timeZone', 'Time Zone', parseTimeZone),
		dailyLimit: given.optional('dailyLimit', 'Daily Limit', upTo(MOST_PER_DAY)),
		catchAllMode: given.optional(
			'catchAllMode',
			'Catch-All Verification',
			oneOf(Object.keys(CATCH_ALL_MODES)),
		),
		gdprUnsubscribe: given.optional('gdprUnsubscribe', 'GDPR Unsubscribe', parseFlag),
		listUnsubscribe: given.optional('listUnsubscribe', 'List-Unsubscribe Header', parseFlag),
		pauseDomainOnReply: given.optional(
			'pauseDomainOnReply',
			'Pause Colleagues After a Reply',
			parseFlag,
		),
		prospectTimeZone: given.optional('prospectTimeZone', "Use Prospect's Time Zone", parseFlag),
	};
}
