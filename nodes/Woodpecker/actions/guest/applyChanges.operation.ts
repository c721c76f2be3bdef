import type { Operation } from '../operation';
import { APPLYING, maxAgeOption } from './applyAndUndo/directions';
import { readChanges } from './applyAndUndo/readChanges';
import { changesForm } from './form/options';
import { changesAccess } from './steps';

export const applyChanges: Operation = {
	option: {
		name: 'Apply Changes',
		value: 'applyChanges',
		action: 'Apply guest changes',
		description: 'Make exactly the changes that a dry run showed, for example after an approval',
	},
	fields: changesForm(
		'This does what a dry run showed, invitations included, whatever has happened to the sheet since.',
		maxAgeOption,
	),
	...changesAccess((run) => readChanges(run, APPLYING)),
};
