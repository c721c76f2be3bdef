import { startCase, uniqBy } from 'lodash';

import { groupBy } from '../../base/collections';
import { Problem } from '../../base/problem';
import { plural } from '../../base/text';
import { show } from '../../base/values';
import { accountFields, readCampaign } from '../../form/account';
import { dateField, dryRunSwitch, notice, optionsField } from '../../form/fields';
import { requiredCampaign } from '../../form/locators';
import { readDryRun, storedDryRunOptions } from '../../form/storedParameters';
import { TABLE_MODES } from '../../form/tableInput';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { parseMoment } from '../../values/date';
import { parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';
import { previewEnrolment } from './preview';
import { STAYS_IN_CAMPAIGN } from './read/consent';
import { fieldsToClearOption, tableOptions } from './read/options';
import { readProspects } from './read/readProspects';
import { recordFields } from './record';
import { prospectKey, prospectsChange, saveProspects, type Save } from './requests';

const ADDED = prospectsChange('added');

async function skipInactive(run: Run, rows: Array<Row<Save>>): Promise<void> {
	const inactive = rows.filter(({ record }) => record.resultOf(ADDED)?.status === 'withdrawn');
	await run.finish(inactive, ({ record: { email } }) => ({
		email,
		status: 'skipped',
		reason: 'In Woodpecker this person is not active. They may have replied, bounced or opted out.',
	}));
	if (!inactive.length) return;
	const rowsWere = plural(inactive.length, 'row was', 'rows were');
	run.hint(
		`${rowsWere} skipped, because the person is not active in Woodpecker. ${STAYS_IN_CAMPAIGN}`,
		'warning',
	);
}

/** An account keeps one text for each of a prospect's snippets, and all of its campaigns mail that one. */
async function withoutSnippetConflicts<Value extends Save>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value>>> {
	if (rows.every(({ value }) => value.campaignId === rows[0].value.campaignId)) return rows;
	const conflicts = new Map<Save, string>();
	for (const saves of groupBy(
		rows.map(({ value }) => value),
		prospectKey,
	).values()) {
		const fields = new Set(
			saves.length > 1 ? saves.flatMap(({ record }) => Object.keys(record)) : [],
		);
		for (const field of [...fields].filter((name) => name.startsWith('snippet'))) {
			const giving = saves.filter(({ record }) => field in record);
			const [campaigns, texts] = ['campaignId', `record.${field}`].map((path) =>
				uniqBy(giving, path),
			);
			if (campaigns.length < 2 || texts.length < 2) continue;
			const cause = `${startCase(field)} is ${show(texts[0].record[field])} in one row, and ${show(texts[1].record[field])} in another.`;
			for (const save of giving) conflicts.set(save, cause);
		}
	}
	return await run.map(rows, (value) => {
		if (!conflicts.has(value)) return value;
		throw new Problem(
			'Two campaigns give one person different texts for the same snippet',
			`${conflicts.get(value)} Woodpecker keeps only one, which both campaigns would mail. Give each campaign a snippet number of its own.`,
		);
	});
}

export const addToCampaign: Operation = {
	option: {
		name: 'Add to Campaign',
		value: 'addToCampaign',
		action: 'Add prospect to campaign',
		description: 'Enrol a prospect in a campaign, and create them if they are new',
	},
	fields: [
		notice('restartNotice', 'Adding prospects to a completed campaign starts it again.'),
		...accountFields(),
		...requiredCampaign,
		...recordFields,
		{
			...dryRunSwitch,
			description: 'Whether to show who would be enrolled and who skipped, without saving anything',
		},
		optionsField([
			...storedDryRunOptions,
			fieldsToClearOption,
			...tableOptions(['fields', ...TABLE_MODES]),
			dateField(
				'sendAfter',
				'Send After',
				"The earliest time to contact them. It is read in the workflow's time zone, unless it names its own, as in +02:00.",
			),
			{
				displayName: 'Enrol Inactive Prospects',
				name: 'force',
				type: 'boolean',
				default: false,
				hint: 'When on, contacts even people who replied, bounced or opted out',
				description:
					'Whether to enrol a prospect who is not active. This contacts people who replied or opted out, so it is off by default.',
			},
			{
				displayName: 'Update Existing Prospect',
				name: 'updateExisting',
				type: 'boolean',
				default: true,
				description: 'Whether the fields above also change a prospect who is already stored',
			},
		]),
	],
	async execute(run) {
		const rows = await readProspects(run, { mails: true }, (parameters, options) => ({
			campaign: readCampaign(parameters),
			dryRun: readDryRun(parameters),
			force: options.optional('force', 'Enrol Inactive Prospects', parseFlag) ?? false,
			sendAfter: options.optional('sendAfter', 'Send After', (value, field) =>
				parseMoment(value, field, parameters.timeZone),
			),
			update: options.optional('updateExisting', 'Update Existing Prospect', parseFlag) ?? true,
		}));
		const previewed = rows.filter(({ value }) => value.dryRun);
		const isDry = previewed.length > 0 || (!rows.length && run.node.parameters.dryRun === true);
		if (isDry) await previewEnrolment(run, await withoutSnippetConflicts(run, previewed));

		const real = await withoutSnippetConflicts(
			run,
			rows.filter(({ value }) => !value.dryRun),
		);
		const saved = await saveProspects(run, real, ADDED, { skipsInactive: true });
		await skipInactive(run, rows);
		await run.finish(saved, ({ record, campaignId, answer, followsLostAnswer }) => {
			// After a lost answer, they may be in the campaign because of this very row.
			const ifThere =
				followsLostAnswer || answer.followsLostAnswer ? 'added_if_absent' : 'already_in_campaign';
			const status = answer.wasInCampaign ? ifThere : 'added';
			return { id: answer.id, email: record.email, campaign_id: campaignId, status };
		});
	},
};
