import { accountFields, readScoped } from '../../form/account';
import { prospectLocator } from '../../form/locators';
import { readShape, simplifyField } from '../../form/simplify';
import type { Operation } from '../operation';
import { findProspects, readProspect } from './find';
import { SIMPLE_KEYS } from './record';

export const get: Operation = {
	option: {
		name: 'Get',
		value: 'get',
		action: 'Get prospect',
		description: 'Look up one prospect by their exact email or their ID',
	},
	fields: [...accountFields(), prospectLocator, simplifyField],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => ({
			prospect: readProspect(parameters),
			shape: readShape(parameters, SIMPLE_KEYS),
		}));
		await run.finish(await findProspects(run, rows), ({ found, shape }) => shape(found));
	},
};
