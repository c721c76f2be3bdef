import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { UNDOING } from './applyAndUndo/directions';
import { readChanges } from './applyAndUndo/readChanges';
import { ageNote, regainNote } from './applyAndUndo/undoNotes';
import { changesForm } from './form/changes';
import { changesAccess, type Requested } from './steps';

async function readUndo(run: Run): Promise<Requested> {
	const { madeAt, ...requested } = await readChanges(run, UNDOING);
	if (!requested.rows.length) return requested;
	const clock = { now: run.startedAt, timeZone: run.context.getTimezone() };
	if (madeAt) run.hint(ageNote(madeAt, clock), 'warning');
	else run.hint('This input does not say when its run was made.');
	run.hint('Mend the sheet too, or the next Sync makes the same changes again.', 'warning');
	return {
		...requested,
		afterApplying(outcomes) {
			const note = regainNote(outcomes.map(({ value }) => value));
			if (note) run.hint(note, 'warning');
		},
	};
}

export const undoChanges: Operation = {
	option: {
		name: 'Undo Changes',
		value: 'undoChanges',
		action: 'Undo guest changes',
		description: 'Give each guest what they held before an earlier run',
	},
	fields: changesForm(
		'Each guest gets back what they held before the run. An invitation cannot be taken back.',
	),
	...changesAccess(readUndo),
};
