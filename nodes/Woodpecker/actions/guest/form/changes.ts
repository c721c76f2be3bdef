import type { INodeProperties } from 'n8n-workflow';

import { notice, textField } from '../../../fields/common';
import { checkOptions, maxRevocationsField, writingForm } from './options';

/** The form of Apply Changes and Undo Changes. */
export function changesForm(effect: string, ...options: INodeProperties[]): INodeProperties[] {
	const changes: INodeProperties = {
		...textField('changes', 'Changes'),
		typeOptions: { rows: 3 },
		placeholder: 'e.g. woodpecker-changes-2-...',
		description: 'The text under "changes" in a summary, or the output of the run as JSON',
		hint: 'Leave this empty to take the output of the node before this one',
	};
	return writingForm(
		[notice('effectNotice', effect), changes],
		[maxRevocationsField, ...checkOptions, ...options],
	);
}
