import { listMessages, type InboxQuery } from '../../api/inbox';
import { findSenders, type Sender } from '../../api/mailboxes';
import { Problem, raise } from '../../base/problem';
import { show } from '../../base/values';
import { accountOrAllFields } from '../../form/account';
import {
	choiceField,
	filtersField,
	INTEREST_LEVELS,
	switchField,
	textField,
} from '../../form/fields';
import { limitFields, listInAccount } from '../../form/lists';
import { campaignFilter, mailboxesField } from '../../form/locators';
import { passedOn } from '../../form/simplify';
import { parseText } from '../../values/cell';
import { listOf } from '../../values/list';
import type { Parameters } from '../../values/parameters';
import {
	parseMailboxes,
	parseNamedReference,
	type NamedReference,
	type PersonReference,
} from '../../values/reference';
import { oneOf, parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';

const STATUSES = {
	RESPONDED: 'Responded',
	AUTOREPLIED: 'Autoreplied',
	BLACKLISTED: 'Blacklisted',
	BOUNCED: 'Bounced',
	OPT_OUT: 'Opted Out',
};
const LEVELS = { ...INTEREST_LEVELS, NOT_MARKED: 'Not Marked' };
const MOST_PHRASES = 20;
const SHORTEST_PHRASE = 3;

function parsePhrases(value: unknown, field: string): string[] {
	const phrases = listOf(parseText)(value, field);
	const isSearchable = (phrase: string): boolean =>
		phrase.length >= SHORTEST_PHRASE && !phrase.includes(',');
	if (phrases.length <= MOST_PHRASES && phrases.every(isSearchable)) return phrases;
	throw new Problem(
		`'${field}' is outside Woodpecker's limits`,
		`Give up to ${MOST_PHRASES} phrases, each of at least ${SHORTEST_PHRASE} characters and without a comma.`,
	);
}

function readFilters(
	parameters: Parameters,
): InboxQuery & { campaign?: NamedReference; mailboxes?: PersonReference[] } {
	const filters = parameters.filters();
	const exclusive = {
		prospectStatus: filters.optional(
			'prospectStatus',
			'Prospect Status',
			oneOf(Object.keys(STATUSES)),
		),
		interestLevel: filters.optional('interestLevel', 'Interest Level', oneOf(Object.keys(LEVELS))),
		outOfCampaign: filters.optional('outOfCampaign', 'Outside Campaigns Only', parseFlag),
	};
	if (Object.values(exclusive).filter(Boolean).length > 1) {
		throw new Problem(
			'These filters cannot be used together',
			"Woodpecker takes only one of 'Prospect Status', 'Interest Level' and 'Outside Campaigns Only'.",
		);
	}
	return {
		...exclusive,
		campaign: filters.optional('campaignId', 'Campaign', parseNamedReference),
		mailboxes: filters.optional('mailboxIds', 'Mailboxes', parseMailboxes),
		read: filters.optional('read', 'Read', parseFlag),
		searchPhrases: filters.optional('searchPhrases', 'Search Phrases', parsePhrases),
	};
}

function imapIdOf({ imapId, email }: Sender): number {
	return imapId ?? raise(new Problem('A mailbox has no inbox', `${show(email)} only sends.`));
}

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many messages',
		description: "List or search an account's inbox, newest first",
	},
	fields: [
		...accountOrAllFields,
		...limitFields,
		filtersField([
			...campaignFilter,
			mailboxesField,
			choiceField('prospectStatus', 'Prospect Status', STATUSES),
			choiceField('interestLevel', 'Interest Level', LEVELS),
			switchField(
				'outOfCampaign',
				'Outside Campaigns Only',
				'Whether to list only messages that belong to no campaign',
			),
			switchField(
				'read',
				'Read',
				'Whether to list only the read messages, or only the unread ones',
				false,
			),
			{ ...textField('searchPhrases', 'Search Phrases'), placeholder: 'e.g. pricing, next week' },
		]),
	],
	execute: (run) =>
		listInAccount(
			run,
			readFilters,
			async function* (clientId, { campaign, mailboxes, ...filters }, limit) {
				const campaignId = campaign && (await run.directory.campaignId(clientId, campaign));
				const imapIds =
					mailboxes && (await findSenders(run.client, clientId, mailboxes)).map(imapIdOf);
				for await (const row of listMessages(
					run.client,
					{ ...filters, clientId, campaignId, imapIds },
					limit,
				))
					yield passedOn(row);
			},
		),
};
