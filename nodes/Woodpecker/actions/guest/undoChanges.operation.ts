import type { Operation } from '../operation';
import { CHANGES_SINCE, changesForm } from './form/changes';
import { UNDOING } from './applyAndUndo/directions';
import { readChanges } from './applyAndUndo/readChanges';
import { changesAccess } from './steps';

export const undoChanges: Operation = {
	option: {
		name: 'Undo Changes',
		value: 'undoChanges',
		action: 'Undo guest changes',
		description: 'Give each guest what they held before an earlier run',
	},
	since: CHANGES_SINCE,
	fields: changesForm(
		'Each guest gets back what they held before the run. An invitation cannot be taken back.',
	),
	...changesAccess(async (run) => {
		const requested = await readChanges(run, UNDOING);
		if (requested.rows.length)
			run.hint('Mend the sheet too, or the next Sync makes the same changes again.', 'warning');
		return requested;
	}),
};
