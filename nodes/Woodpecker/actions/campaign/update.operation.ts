import { campaignBody, type CampaignFields, type CampaignSettings } from '../../api/campaignBody';
import { patchCampaign, setBounceShield } from '../../api/campaignEdits';
import { campaignKey } from '../../api/campaigns';
import { campaignMailboxIds } from '../../api/mailboxes';
import { Problem } from '../../base/problem';
import { defined } from '../../base/values';
import { accountFields } from '../../form/account';
import { optionsField, switchField, textField, updateFields } from '../../form/fields';
import { mailboxesField, requiredCampaign } from '../../form/locators';
import type { Change } from '../../runner/row';
import { parseName } from '../../values/cell';
import type { Parameters } from '../../values/parameters';
import { parseMailboxes, type PersonReference } from '../../values/reference';
import { parseFlag, upTo } from '../../values/scalars';
import type { Operation } from '../operation';
import { editingOptions, leftBehind, nothingToUpdate } from './editable';
import { editCampaigns } from './editing';
import { dailyLimitField, readSettings, settingFields, timeZoneField } from './settings';

interface Changes {
	name?: string;
	mailboxes?: PersonReference[];
	settings: CampaignSettings;
	/** Null turns it off. */
	bounceShield?: number | null;
	takesAnyStatus: boolean;
}

const UPDATED: Change = { one: 'campaign', many: 'campaigns', done: 'updated' };
const SHIELDED: Change = { ...UPDATED, done: 'given a Bounce Shield setting' };
const MOST_PERCENT = 99;

function readChanges(parameters: Parameters): Changes {
	const given = parameters.collection('updateFields');
	const threshold = given.optional('bounceShield', 'Bounce Shield Threshold', upTo(MOST_PERCENT));
	const isOff = given.optional('turnOffBounceShield', 'Turn Off Bounce Shield', parseFlag);
	if (threshold && isOff)
		throw new Problem('Bounce Shield is both set and turned off', 'Remove one of the two fields.');
	const changes = {
		name: given.optional('name', 'Name', parseName),
		mailboxes: given.optional('mailboxIds', 'Mailboxes', parseMailboxes),
		settings: readSettings(given),
		bounceShield: isOff ? null : threshold,
	};
	// Woodpecker's pages on Bounce Shield name no required status.
	const takesAnyStatus = !changes.mailboxes && !hasFields(changes);
	if (!takesAnyStatus || changes.bounceShield !== undefined) return { ...changes, takesAnyStatus };
	throw nothingToUpdate();
}

function hasFields(fields: CampaignFields): boolean {
	return Object.keys(campaignBody(fields)).length > 0;
}

export const update: Operation = {
	option: {
		name: 'Update',
		value: 'update',
		action: 'Update campaign',
		description: "Change a campaign's name, mailboxes, settings or Bounce Shield",
	},
	fields: [
		...accountFields(),
		...requiredCampaign,
		updateFields([
			textField('name', 'Name'),
			{ ...mailboxesField, hint: "These replace the campaign's mailboxes" },
			timeZoneField,
			dailyLimitField,
			...settingFields,
			{
				displayName: 'Bounce Shield Threshold',
				name: 'bounceShield',
				type: 'number',
				typeOptions: { minValue: 1, maxValue: MOST_PERCENT },
				default: 5,
				description: 'The bounce rate, in whole percent, at which Woodpecker pauses the campaign',
			},
			switchField(
				'turnOffBounceShield',
				'Turn Off Bounce Shield',
				'Whether to keep sending at any bounce rate',
			),
		]),
		optionsField(editingOptions),
	],
	leftBehind,
	execute: (run) =>
		editCampaigns(run, {
			read: readChanges,
			check: async ({ clientId, mailboxes }, _, client) => ({
				mailboxIds: mailboxes && (await campaignMailboxIds(client, clientId, mailboxes)),
			}),
			requests: [
				{
					change: UPDATED,
					key: campaignKey,
					content: (value) => (hasFields(value) ? campaignBody(value) : undefined),
					send: (client, value) => patchCampaign(client, value, value),
				},
				{
					change: SHIELDED,
					key: campaignKey,
					content: ({ bounceShield }) => bounceShield,
					send: (client, value) => setBounceShield(client, value, value.bounceShield ?? null),
				},
			],
			output: (value) => ({
				updated: true,
				...defined({ bounce_rate_threshold: value.bounceShield }),
			}),
		}),
};
