import { deleteProspects } from '../../api/prospects';
import { accountFields, readCampaign, readScoped } from '../../form/account';
import { shownWhen } from '../../form/fields';
import { prospectLocator, requiredCampaign } from '../../form/locators';
import { sendInBatches } from '../../runner/batches';
import { rowsPerUrl } from '../../transport/url';
import { oneOf } from '../../values/scalars';
import type { Operation } from '../operation';
import { findProspects, readProspect } from './find';
import { blameMissingCampaign, prospectsChange } from './requests';

const parseDeleteFrom = oneOf(['campaign', 'account']);

export const deleteProspect: Operation = {
	option: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete prospect',
		description: 'Remove a prospect from one campaign, or from the whole account',
	},
	fields: [
		...accountFields(),
		prospectLocator,
		{
			displayName: 'Delete From',
			name: 'deleteFrom',
			type: 'options',
			required: true,
			default: '',
			options: [
				{ name: 'Choose…', value: '' },
				{
					name: 'One Campaign',
					value: 'campaign',
					description: 'The prospect stays in the account',
				},
				{
					name: 'The Whole Account',
					value: 'account',
					description: 'The prospect leaves the database and every campaign',
				},
			],
		},
		...requiredCampaign.map((field) => shownWhen({ deleteFrom: ['campaign'] }, field)),
	],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => {
			const isWhole = parseDeleteFrom(parameters.get('deleteFrom'), 'Delete From') === 'account';
			return {
				prospect: readProspect(parameters),
				campaign: isWhole ? undefined : readCampaign(parameters),
			};
		});
		// Woodpecker answers 200 whether or not a prospect exists, so each is looked up first.
		const deleted = await sendInBatches(run, await findProspects(run, rows), {
			purpose: {
				...prospectsChange('deleted'),
				ifRunAgain: 'Running again reports those as not found.',
			},
			place: ({ clientId, campaignId, found }) => ({
				target: `${clientId}/${campaignId}`,
				key: `${clientId}/${found.id}`,
				capacity: rowsPerUrl(String(found.id)),
			}),
			send: async (batch) => {
				await deleteProspects(
					run.client,
					batch[0],
					batch.map(({ found }) => found.id),
				);
				return () => true;
			},
			diagnose: blameMissingCampaign,
		});
		await run.finish(deleted, ({ found: { id, email }, campaignId }) => ({
			id,
			email,
			...(campaignId && { campaign_id: campaignId }),
			deleted: true,
		}));
	},
};
