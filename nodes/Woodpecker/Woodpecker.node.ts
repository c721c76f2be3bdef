import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { properties, runOperation, subtitle } from './actions';
import { listSearch, loadOptions } from './form/pickers';
import { VERSIONS } from './form/storedParameters';

// Programmatic, because a declarative node sends all items at once and Woodpecker queues only six.
export class Woodpecker implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Woodpecker',
		name: 'woodpecker',
		icon: { light: 'file:woodpecker.svg', dark: 'file:woodpecker.dark.svg' },
		group: ['transform'],
		version: VERSIONS,
		subtitle,
		description: 'Work with Woodpecker.co, the cold email service (unofficial; not Woodpecker CI)',
		defaults: { name: 'Woodpecker' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [{ name: 'woodpeckerApi', required: true }],
		properties,
	};

	methods = { listSearch, loadOptions };

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await runOperation(this)];
	}
}
