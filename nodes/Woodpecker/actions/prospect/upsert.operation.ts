import { accountFields } from '../../form/account';
import { optionsField } from '../../form/fields';
import { TABLE_MODES } from '../../form/tableInput';
import type { Operation } from '../operation';
import { fieldsToClearOption, tableOptions } from './read/options';
import { readProspects } from './read/readProspects';
import { recordFields } from './record';
import { prospectsChange, saveProspects } from './requests';

export const upsert: Operation = {
	option: {
		name: 'Create or Update',
		value: 'upsert',
		action: 'Create or update prospect',
		description: 'Create a new record, or update the current one if it already exists (upsert)',
	},
	fields: [
		...accountFields(),
		...recordFields,
		optionsField([fieldsToClearOption, ...tableOptions(TABLE_MODES)]),
	],
	async execute(run) {
		const rows = await readProspects(run, { mails: false }, () => ({ update: true }));
		await run.finish(
			await saveProspects(run, rows, prospectsChange('saved')),
			({ record, answer }) => ({ id: answer.id, email: record.email, status: 'saved' }),
		);
	},
};
