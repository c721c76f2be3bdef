import type { INodeProperties } from 'n8n-workflow';

import { fileOptions, shownWhen, switchField } from '../../../fields/common';
import { columnOptions } from '../../../tableInput/columnOptions';
import { PROSPECT_FIELDS } from './prospectRow';

export const INCLUDE = 'Include People Who Opted Out';

/** `inputModes` are those in which the operation reads opt-outs. */
export function tableOptions(inputModes: string[]): INodeProperties[] {
	return [
		...fileOptions,
		...columnOptions(PROSPECT_FIELDS).map((option) =>
			shownWhen({ '/inputMode': inputModes }, option),
		),
		{
			...switchField(
				'includeOptedOut',
				INCLUDE,
				'Whether to also take the rows that a column marks as unsubscribed, bounced or not to be contacted',
				false,
			),
			hint: 'When on, these people can be mailed',
			displayOptions: { show: { '/inputMode': inputModes } },
		},
	];
}
