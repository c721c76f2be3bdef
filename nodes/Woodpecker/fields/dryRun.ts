import type { INodeProperties } from 'n8n-workflow';

import { switchField } from './common';

export const dryRunSwitch = switchField(
	'dryRun',
	'Dry Run',
	'Whether to check everything and show what would change, without changing it',
	false,
);

/** Beside the switch it is not offered. But n8n would drop it from a node that was written as JSON. */
export const storedDryRunOption: INodeProperties = {
	...dryRunSwitch,
	default: true,
	displayOptions: { show: { '/options.dryRun': [{ _cnd: { exists: true } }] } },
};
