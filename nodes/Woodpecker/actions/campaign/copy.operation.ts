import type { INodeProperties } from 'n8n-workflow';

import { campaignBody, copyOf } from '../../api/campaignBody';
import { checkSteps } from '../../api/campaignLimits';
import { getCampaign } from '../../api/campaigns';
import { isLinkedIn, stepsOf } from '../../api/campaignSteps';
import { findLinkedInAccount } from '../../api/mailboxes';
import { Problem, raise } from '../../base/problem';
import { fieldOf, isBlank } from '../../base/values';
import {
	accountFields,
	chosenAccountFields,
	readInCampaign,
	resolveClient,
} from '../../form/account';
import { optionsField, textField } from '../../form/fields';
import {
	byName,
	dependingOn,
	listLocator,
	mailboxLocatorWith,
	requiredCampaign,
} from '../../form/locators';
import { storedMailboxIds } from '../../form/storedParameters';
import { parseName, unlessBlank } from '../../values/cell';
import { formRows } from '../../values/list';
import type { Parameters } from '../../values/parameters';
import {
	openLocator,
	parseAccount,
	parseMailboxes,
	parseNamedReference,
	type PersonReference,
} from '../../values/reference';
import type { Operation } from '../operation';
import { createDrafts, type Draft } from './drafts';

const [accountField, companyField] = chosenAccountFields();

const targetFields: INodeProperties[] = [
	{ ...accountField, displayName: 'Target Account', name: 'targetAccount', default: 'client' },
	{
		...companyField,
		displayName: 'Target Client',
		name: 'targetCompanyId',
		displayOptions: { show: { targetAccount: ['client'] } },
	},
];

// The editor empties a locator when its client changes, but never a dropdown.
const mailboxLocators: INodeProperties = {
	displayName: 'Mailboxes to Send From',
	name: 'mailboxes',
	type: 'fixedCollection',
	typeOptions: { multipleValues: true },
	placeholder: 'Add Mailbox',
	default: { mailbox: [{ mailboxId: { __rl: true, mode: 'list', value: '' } }] },
	options: [
		{
			displayName: 'Mailbox',
			name: 'mailbox',
			values: dependingOn(['targetCompanyId'], mailboxLocatorWith('searchTargetMailboxes')),
		},
	],
};

function readMailboxes(parameters: Parameters): PersonReference[] {
	const isChosen = (row: unknown): boolean =>
		!isBlank(openLocator(fieldOf(row, 'mailboxId')).value);
	const stored = formRows(parameters.stored.mailboxes, 'mailbox');
	if (!stored.some(isChosen)) return parseMailboxes(parameters.get('mailboxIds'), 'Mailboxes');
	return formRows(parameters.get('mailboxes'), 'mailbox').flatMap((row) =>
		parseMailboxes(openLocator(fieldOf(row, 'mailboxId')).value, 'Mailbox'),
	);
}

function noLinkedInAccount(): Problem {
	return new Problem(
		'The campaign has a LinkedIn step',
		"Add the option 'LinkedIn Account' and choose a profile of the account that gets the copy. Otherwise the copy would act as the original's profile.",
	);
}

export const copy: Operation = {
	option: {
		name: 'Copy',
		value: 'copy',
		action: 'Copy campaign',
		description:
			"Create a draft with a campaign's steps and settings, in the same account or another",
	},
	fields: [
		...accountFields(),
		...requiredCampaign,
		...targetFields,
		...storedMailboxIds,
		mailboxLocators,
		{ ...textField('name', 'New Name'), placeholder: "Leave empty to keep the campaign's own" },
		optionsField(
			dependingOn(['targetCompanyId'], {
				...listLocator(
					'linkedInAccountId',
					'LinkedIn Account',
					'searchTargetLinkedInAccounts',
					byName,
				),
				description: 'The profile that carries out the LinkedIn steps of the copy',
			}),
		),
	],
	async execute(run) {
		const rows = await readInCampaign(run, (parameters) => ({
			target: parseAccount(
				parameters.get('targetAccount'),
				() => parameters.get('targetCompanyId'),
				'Target ',
			),
			mailboxes: readMailboxes(parameters),
			name: unlessBlank(parseName)(parameters.get('name'), 'New Name'),
			linkedIn: parameters
				.collection('options')
				.optional('linkedInAccountId', 'LinkedIn Account', (locator, field) =>
					isBlank(openLocator(locator).value) ? undefined : parseNamedReference(locator, field),
				),
		}));
		const drafts = await run.lookUp(
			'source',
			rows,
			async ({ target, mailboxes, name, linkedIn, ...address }, record): Promise<Draft> => {
				const source = await getCampaign(run.client, address);
				const clientId = await resolveClient(run, record, target);
				const profile = stepsOf(source).some(isLinkedIn)
					? await findLinkedInAccount(run.client, clientId, linkedIn ?? raise(noLinkedInAccount()))
					: undefined;
				const body = { ...copyOf(source, profile?.id), ...campaignBody({ name }) };
				checkSteps(body);
				return { clientId, body, mailboxes, extra: { source_campaign_id: source.id } };
			},
		);
		await createDrafts(run, drafts);
	},
};
