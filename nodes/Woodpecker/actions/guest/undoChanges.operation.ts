import { listed } from '../../base/text';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { UNDOING } from './applyAndUndo/directions';
import { readChanges } from './applyAndUndo/readChanges';
import { changesForm } from './form/options';
import { ageNote } from './record/recordedRun';
import { lacking } from './shared/permissions';
import { nameOfPerson, type Outcome } from './shared/requestedChange';
import { changesAccess, type Requested } from './steps';

// Undo cannot tell its run's write from a later decision, such as a dismissal, so a person has to.

const MOST_NAMED = 200;

export function regainNote(outcomes: Outcome[]): string | undefined {
	const regaining = outcomes.flatMap(({ kind, change }) => {
		if (kind !== 'update' || change.kind !== 'knownGuest') return [];
		return lacking(change.permissions, change.guest.guest_permissions).length ? [change] : [];
	});
	if (!regaining.length) return undefined;
	const names = regaining.map(({ company, guest }) => nameOfPerson({ company, ...guest }));
	const verb = regaining[0].options.dryRun ? 'would give' : 'gave';
	return `Undo ${verb} access back to ${listed(names, MOST_NAMED)}. Check that none of them has lost it for another reason since that run.`;
}

async function readUndo(run: Run): Promise<Requested> {
	const { madeAt, ...requested } = await readChanges(run, UNDOING);
	if (!requested.rows.length) return requested;
	if (madeAt) run.hint(ageNote(madeAt, run.clock), 'warning');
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
