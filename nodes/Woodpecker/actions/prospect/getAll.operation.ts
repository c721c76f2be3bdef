import { containing, listProspects, type SearchTerm } from '../../api/prospects';
import { Problem } from '../../base/problem';
import { accountOrAllFields, type ScopeInput } from '../../form/account';
import { filtersField, textField } from '../../form/fields';
import { limitFields, listInAccount } from '../../form/lists';
import { campaignFilter } from '../../form/locators';
import { readShape, simplifyField, type Shape } from '../../form/simplify';
import { parseText } from '../../values/cell';
import type { Parameters } from '../../values/parameters';
import { parseNamedReference } from '../../values/reference';
import { oneOf } from '../../values/scalars';
import type { Operation } from '../operation';
import { SEARCHABLE_FIELDS, SIMPLE_KEYS } from './record';

const SEARCHES = [
	...SEARCHABLE_FIELDS,
	{ name: 'email', label: 'Email', wire: 'email' },
	{ name: 'tag', label: 'Tag', wire: 'tags' },
].map((search) => ({ ...search, label: `${search.label} Contains` }));

const IN_CAMPAIGN = 'Only together with a campaign';
const STATUSES = [
	{ name: 'Active', value: 'ACTIVE' },
	{ name: 'Autoreplied', value: 'AUTOREPLIED', description: IN_CAMPAIGN },
	{ name: 'Blacklisted or Opted Out', value: 'BLACKLIST' },
	{ name: 'Bounced', value: 'BOUNCED' },
	{ name: 'Invalid', value: 'INVALID' },
	{ name: 'Paused', value: 'PAUSED', description: IN_CAMPAIGN },
	{ name: 'Replied', value: 'REPLIED' },
	{ name: 'To Check', value: 'TO-CHECK', description: IN_CAMPAIGN },
	{ name: 'To Review', value: 'TO-REVIEW', description: IN_CAMPAIGN },
];

function readQuery(
	parameters: Parameters,
): Pick<ScopeInput, 'campaign'> & { status?: string; terms: SearchTerm[]; shape: Shape } {
	const filters = parameters.filters();
	const campaign = filters.optional('campaignId', 'Campaign', parseNamedReference);
	const status = filters.optional('status', 'Status', oneOf(STATUSES.map(({ value }) => value)));
	if (!campaign && STATUSES.find(({ value }) => value === status)?.description === IN_CAMPAIGN) {
		throw new Problem("This 'Status' exists only inside a campaign", "Add the filter 'Campaign'.");
	}
	const terms = SEARCHES.flatMap(({ name, label, wire }) => {
		const text = filters.optional(name, label, parseText);
		return text ? [containing(wire, wire === 'tags' ? text.replace(/^#/, '') : text)] : [];
	});
	const shape = readShape(parameters, SIMPLE_KEYS);
	return { campaign, status, terms, shape };
}

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many prospects',
		description: 'List or search the prospects of an account or a campaign',
	},
	fields: [
		...accountOrAllFields,
		...limitFields,
		simplifyField,
		filtersField([
			...campaignFilter,
			{
				displayName: 'Status',
				name: 'status',
				type: 'options',
				default: 'ACTIVE',
				options: STATUSES,
			},
			...SEARCHES.map(({ name, label }) => textField(name, label)),
		]),
	],
	execute: (run) =>
		listInAccount(
			run,
			readQuery,
			async function* (clientId, { campaign, status, terms, shape }, limit) {
				const campaignId = campaign && (await run.directory.campaignId(clientId, campaign));
				const prospects = listProspects(run.client, { clientId, campaignId, status, terms }, limit);
				for await (const prospect of prospects) {
					if (terms.every(({ matches }) => matches(prospect))) yield shape(prospect);
				}
			},
		),
};
