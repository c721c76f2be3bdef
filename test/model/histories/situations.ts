// What the histories have to bring about. Without these, the invariants would hold for lack of a case.
import { changedBy, wasCalm } from './execution';
import { atUnreadClients } from './invariants';
import { failedIn, hasExpiredSince, isApproved } from './mandates';
import { names, reportOf, shownBy } from './report';

const hasChanged = (run) => changedBy(run).length > 0;
const stops = ({ step }) => step.onError === 'stopWorkflow';
const isInvitation = (dryRun, { key }) => !dryRun.before.ids[key];

const applying = (isSo) => (run) => run.step.kind === 'apply' && wasCalm(run) && isSo(run);
const approving = (isSo) => applying((run) => isApproved(run.step) && isSo(run));
const refusing = (answer, between) =>
	applying(
		({ step, dryRun }) =>
			step.answer === answer && (step.between === 'set') === between && shownBy(dryRun).length,
	);
const undoing = (isSo) => (run) => run.step.kind === 'undo' && hasChanged(run) && isSo(run);

function expired({ dryRun, people, today }) {
	if (people !== dryRun.people) return [];
	return shownBy(dryRun).filter((person) => hasExpiredSince(dryRun, person, today));
}

/** Whether a guest was changed although no answer to any write for them said so. */
function hasLostAnswer(run) {
	const confirmed = run.requests
		.filter(({ method, wasFaulted }) => method === 'PUT' && !wasFaulted)
		.flatMap(({ body }) => body.guests.map(({ id }) => id));
	const ids = changedBy(run).map(({ key }) => run.before.ids[key]);
	return ids.some((id) => id && !confirmed.includes(id));
}

const hasGoneGuest = ({ mandate, before }, earlier) =>
	mandate.mustName.some(({ key }) => earlier.before.ids[key] && !before.ids[key]);

function isLeftBetweenRows(run) {
	const { wanted } = run.mandate;
	return changedBy(run).some(({ key }) => wanted && run.after.standings[key] !== wanted[key]);
}

function failsAbsentGuest({ step, lines, people, outcome }) {
	if (step.kind !== 'realRun' || step.operation !== 'sync') return false;
	const unlisted = people.filter((person) => lines.every((line) => line.person !== person));
	return outcome.failed.some(({ json }) => unlisted.some((person) => names(json.error, person)));
}

const each = (values, entryOf) => Object.fromEntries(values.map(entryOf));

export const SITUATIONS = {
	...each(['approved', 'waited', 'pasted'], (answer) => [
		`Apply: ${answer}`,
		applying((run) => run.step.answer === answer && hasChanged(run)),
	]),
	...each(['declined', 'timed out'], (answer) => [`Apply: ${answer}`, refusing(answer, false)]),
	...each(['declined', 'timed out'], (answer) => [
		`Apply: ${answer}, behind another node`,
		refusing(answer, true),
	]),
	'Apply: a grant has expired': approving((run) =>
		expired(run).some((person) => !isInvitation(run.dryRun, person)),
	),
	'Apply: an invitation has expired': approving((run) =>
		expired(run).some((person) => isInvitation(run.dryRun, person)),
	),
	'Apply: an invitation from another account': approving(
		({ people, dryRun }) =>
			people !== dryRun.people && shownBy(dryRun).some((person) => isInvitation(dryRun, person)),
	),
	'Apply: a guest is gone, under Stop': approving(
		(run) => stops(run) && hasChanged(run) && hasGoneGuest(run, run.dryRun),
	),
	'Apply: a row failed in the dry run': approving(
		(run) => hasChanged(run) && failedIn(run.dryRun).length,
	),
	...each(['error', 'log', 'rows', 'summary', 'text'], (source) => [
		`Undo: a lost answer, from the ${source}`,
		undoing(({ step, earlier }) => step.source === source && hasLostAnswer(earlier)),
	]),
	'Undo: a cancelled run': undoing(({ earlier }) => earlier.isCancelled),
	'Undo: a run that was tried again': undoing(({ earlier }) => earlier.tries > 1),
	'Undo: an Apply': undoing(({ earlier }) => earlier.step.kind === 'apply'),
	'Undo: an Undo': undoing(({ earlier }) => earlier.step.kind === 'undo'),
	'Undo: a guest is gone, under Stop': undoing(
		(run) => stops(run) && hasGoneGuest(run, run.earlier),
	),
	'Undo: in another account': ({ earlier, people }) =>
		earlier && people !== earlier.people && hasChanged(earlier),
	'a guest on two rows is left as the first has it': isLeftBetweenRows,
	'a retry gets through': (run) =>
		run.tries > 1 && !run.isCancelled && !run.outcome.error && !reportOf(run).failures.length,
	'Sync fails to revoke an absent guest, on the error output': failsAbsentGuest,
	'Revoke Everywhere cannot read a client, under Stop': (run) =>
		run.step.kind === 'revokeEverywhere' &&
		stops(run) &&
		hasChanged(run) &&
		atUnreadClients(run).length,
};
