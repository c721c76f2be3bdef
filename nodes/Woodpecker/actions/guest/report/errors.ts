// What errors and n8n's log say of the rows in doubt, and of the writes that a failure leaves behind.
import { Problem } from '../../../base/problem';
import { listed, plural, sentences } from '../../../base/text';
import { causeOfFailures, listOfFailures, rowLabel } from '../../../runner/output';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { Halted } from '../../../transport/client';
import { changesText, WHERE_IN_LOG } from '../record/changesText';
import { netChanges, type RecordedChange, type Stage } from '../record/recordedRun';
import {
	changesOfEarlierRounds,
	changesOfRound,
	changesWritten,
	writeOf,
	type NamedChange,
} from '../record/writes';
import { emailOf, nameOfPerson, revocationIn, type Planned } from '../shared/requestedChange';

const MOST_NAMED = 20;
const ONLY_REVOKED =
	'The node sent no grant or invitation for this list, and only revoked the guests about whom there is no doubt.';

/** The question about the columns stands before any row's number. */
function startingWith(run: Run, question: Problem): Problem {
	const asked = run.records.filter(({ failure }) => failure?.message === question.message);
	const others = run.records.filter(
		({ failure }) => failure && failure.message !== question.message,
	);
	const labels = new Set(asked.map((record) => rowLabel(run, record)));
	return new Problem(
		question.message,
		sentences(
			question.description,
			labels.size && `This concerns ${listed([...labels], MOST_NAMED)}.`,
			others.length && `These rows have to be corrected too:\n${listOfFailures(run, others)}`,
		),
	);
}

/** The error takes the place of a dry run's rows, so it has to say what a real run would do. */
function wouldRevoke(outcomes: Planned): string | undefined {
	const names = outcomes
		.flatMap(({ value }) => revocationIn(value) ?? [])
		.filter(({ options }) => options.dryRun)
		.map((change) => nameOfPerson({ ...change, email: emailOf(change) }));
	if (!names.length) return undefined;
	return `A real run would send no grant or invitation, but would revoke ${listed([...new Set(names)], MOST_NAMED)}.`;
}

/** Under Stop it then ends the run, if any row has failed. `outcomes` are those that went ahead. */
export function failDoubts(
	run: Run,
	inDoubt: Array<Row<Problem>>,
	question?: Problem,
	outcomes: Planned = [],
): void {
	for (const { record, value } of inDoubt) record.output = [value];
	if (question && !inDoubt.some(({ value }) => value.message === question.message))
		run.hint(
			`${question.message}. ${question.sheetAdvice} No row was left alone for it.`,
			'warning',
			question.nodeAdvice,
		);
	const cause = run.stopsOnError && (inDoubt.length || question) && causeOfFailures(run);
	if (!cause) return;
	const note = run.recordsOfAllTries.some(writeOf) ? ONLY_REVOKED : wouldRevoke(outcomes);
	run.stoppedBy ??= { ...(question ? { problem: startingWith(run, question) } : cause), note };
	throw new Halted();
}

const MOST_CHANGES_IN_ERROR = 5000;

function textOfChanges(run: Run, changes: RecordedChange[]): string {
	const { timeZone } = run.clock;
	return changesText({ changes, failures: [], isRefused: false, madeAt: run.startedAt, timeZone });
}

export function describeFailedRow(records: RowRecord[], run: Run): string {
	const changes = changesWritten(records);
	if (!changes.length) return '';
	return `If this row did change something, 'Undo Changes' takes this text: ${textOfChanges(run, changes)}\n`;
}

function namesOf(changes: NamedChange[], stage: Stage): string {
	const names = changes
		.filter((change) => change.stage === stage)
		.map((change) => {
			const company = { id: change.companyId, name: change.clientName };
			const name = nameOfPerson({ ...change, company });
			return change.kind === 'invitation' ? `${name} (invited)` : name;
		});
	return listed(names, MOST_NAMED);
}

function changesSoFar(run: Run): NamedChange[] {
	return netChanges([...changesOfEarlierRounds(run), ...changesOfRound(run)]);
}

/** Empty if nobody's access has changed, or may have. */
export function describeStop(run: Run): string {
	const changes = changesSoFar(run);
	if (!changes.length) return '';
	const made = namesOf(changes, 'made');
	const possible = namesOf(changes, 'possiblyMade');
	const subject = changesOfEarlierRounds(run).length
		? 'With its earlier rounds, this node'
		: 'This run';
	return sentences(
		made && `${subject} changed: ${made}.`,
		possible && `${subject} may have changed: ${possible}.`,
		changes.length > MOST_CHANGES_IN_ERROR
			? `An error holds at most ${plural(MOST_CHANGES_IN_ERROR, 'change')}, so the text for 'Undo Changes' is in n8n's log. ${WHERE_IN_LOG}`
			: `'Undo Changes' takes this text: ${textOfChanges(run, changes)}\n`,
	);
}

/** n8n keeps neither the output nor the error of a node that was cancelled. */
export function logChanges(run: Run): void {
	const changes = changesSoFar(run);
	if (!changes.length) return;
	const { context, node } = run;
	context.logger.warn(
		`The Woodpecker node ${JSON.stringify(node.name)} stopped part-way in execution ${context.getExecutionId()}. Undo Changes takes this text: ${textOfChanges(run, changes)}`,
	);
}
