import { listResponses } from '../../api/prospects';
import { accountFields, readClient, resolveScope } from '../../form/account';
import { filtersField } from '../../form/fields';
import { limitFields, listPerItem } from '../../form/lists';
import { campaignFilter, prospectLocator } from '../../form/locators';
import { parseNamedReference } from '../../values/reference';
import type { Operation } from '../operation';
import { prospectIdOf, readProspect } from './find';

export const getResponses: Operation = {
	option: {
		name: 'Get Responses',
		value: 'getResponses',
		action: 'Get responses of prospect',
		description: "List a prospect's replies, oldest first",
	},
	fields: [...accountFields(), prospectLocator, ...limitFields, filtersField(campaignFilter)],
	execute: (run) =>
		listPerItem(
			run,
			(parameters) => ({
				client: readClient(parameters),
				prospect: readProspect(parameters),
				campaign: parameters.filters().optional('campaignId', 'Campaign', parseNamedReference),
			}),
			async function* ({ prospect, ...named }, _limit, _failPart, record) {
				const { clientId, campaignId } = await resolveScope(run, record, named);
				const id = await prospectIdOf(run, { clientId, prospect });
				yield* await listResponses(run.client, { clientId, campaignId }, id);
			},
		),
};
