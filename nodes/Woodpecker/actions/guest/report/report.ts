import type { IDataObject } from 'n8n-workflow';

import { Problem } from '../../../base/problem';
import { listed, plural, sentences, shorten } from '../../../base/text';
import { defined, fieldOf } from '../../../base/values';
import { errorText, ownLabel, rowLabel, sheetText } from '../../../runner/output';
import type { RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { logOfRun } from '../record/accessLog';
import { changesText } from '../record/changesText';
import { changesPreviewed, changesWritten, writeOf } from '../record/writes';
import { wantsOutput } from '../shared/options';
import { isSameAccess } from '../shared/permissions';
import { emailOf, idOf, type Failure, type Planned } from '../shared/requestedChange';
import { addTo, emptyLists, entryOf, fillLists, Totals, type Lists } from './lists';
import { grantsAtDeactivated, rowOf } from './rows';
import {
	hasNews,
	leftAloneNote,
	losersLine,
	MOST_LOSERS_NAMED,
	summaryOf,
	totalsLine,
	type Remarks,
} from './summary';
import { LONGEST_NAME } from './summaryTable';

const MOST_FAILURES_IN_TEXT = 200;
const LONGEST_ERROR = 250;
const UNTIL_IS_NOT_KEPT =
	'Access ends at a date under Until only if a later run gets the same row again, as the nightly Sync of a table does. Woodpecker does not keep that date.';

function failureOf(run: Run, record: RowRecord, error: string): Failure {
	return { ...defined({ row: rowLabel(run, record), ...record.about }), error };
}

async function listsOf(run: Run, totals: Totals, most: number): Promise<Lists> {
	const lists = emptyLists(most);
	for (const record of run.records) {
		for (const output of record.output ?? []) {
			if (!(output instanceof Problem)) continue;
			addTo(lists, 'failed', () => ({
				person: failureOf(run, record, errorText(output)),
				reason: sheetText(output),
				problem: output,
				place: ownLabel(run, record),
			}));
		}
		await run.pace();
	}
	const filling = fillLists(lists, totals);
	while (!filling.next().done) await run.pace();
	return lists;
}

/** Briefly, and without the rows whose write is among the changes. */
function failuresForText(run: Run, { skipped }: Totals): Failure[] {
	const failed = skipped.flatMap(({ failure }) => failure ?? []);
	for (const record of run.records) {
		const { failure } = record;
		if (failure && !writeOf(record)) failed.push(failureOf(run, record, sheetText(failure)));
	}
	const failures = failed
		.slice(0, MOST_FAILURES_IN_TEXT)
		.map(({ row, company, email, error }): Failure => ({
			row,
			company: company && shorten(company, LONGEST_NAME),
			email: email && shorten(email, LONGEST_NAME),
			error: shorten(error, LONGEST_ERROR),
		}));
	const more = failed.length - failures.length;
	const rest = { row: plural(more, 'more row'), error: "The dry run's output names them." };
	return more ? [...failures, rest] : failures;
}

/** The text for Apply Changes or Undo Changes, and whether either has anything to do with it. */
async function changesOfRun(
	run: Run,
	outcomes: Planned,
	totals: Totals,
	isRefused: boolean,
): Promise<IDataObject> {
	const written = changesWritten(run.recordsOfAllTries);
	const previewed = changesPreviewed(outcomes.map(({ value }) => value));
	await run.pace();
	const changes = changesText({
		changes: [...written, ...previewed],
		failures: failuresForText(run, totals),
		isRefused,
		madeAt: run.startedAt,
		timeZone: run.clock.timeZone,
	});
	return {
		changes,
		can_apply: previewed.length > 0 && !written.length && !isRefused,
		can_undo:
			!previewed.length && written.some((change) => change.kind === 'update' && change.from),
	};
}

/** Everyone whose row has come through, with what it asks for. */
function wantedIn({ made, previewed, invited, wouldInvite }: Totals): IDataObject[] {
	const guests = [...made.values(), ...previewed.values()];
	const invitees = [...invited.values(), ...wouldInvite.values()].map((change) => ({
		change,
		from: undefined,
	}));
	return [...guests, ...invitees].map(({ change, from }) =>
		defined({
			company: change.company.name,
			company_id: change.company.id,
			id: idOf(change),
			email: emailOf(change),
			name: entryOf(change).name,
			permissions: change.permissions,
			until: change.until?.text,
			changed: !from || !isSameAccess(from, change.permissions),
		}),
	);
}

function dryRunNote({ node: { parameters } }: Run): string {
	const underOptions = parameters.dryRun
		? ', both on the form and under Options'
		: ' under Options';
	const where = fieldOf(parameters.options, 'dryRun') ? underOptions : '';
	return `Dry Run only shows what would happen. To apply it, turn Dry Run off${where}.`;
}

function hintAtDeactivated(run: Run, outcomes: Planned): void {
	const grants = outcomes.filter(({ value }) => grantsAtDeactivated(value));
	const clients = new Set(grants.map(({ value }) => value.change.company.label));
	if (!clients.size) return;
	run.hint(
		`Some rows give access at a client that is deactivated: ${listed([...clients], 20)}.`,
		'warning',
	);
}

function hintAtFailedWrites(run: Run): void {
	const { length } = changesWritten(run.records.filter(({ failure }) => failure));
	if (!length) return;
	run.hint(
		`${plural(length, 'person', 'people')} among the failed rows may have been changed all the same. Undo Changes covers them too.`,
		'warning',
	);
}

/** Gives each row its output item, or the run its summary. */
export async function report(
	run: Run,
	outcomes: Planned,
	remarks: Omit<Remarks, 'notes' | 'timeZone'>,
): Promise<void> {
	const { isRefused = false, leftAlone } = remarks;
	const totals = new Totals();
	const previewedAt = new Date(run.startedAt).toISOString();
	await run.finish(outcomes, (outcome, record) => {
		const held = totals.add(outcome);
		return rowOf(outcome, {
			held,
			isReadBack: writeOf(record)?.isReadBack,
			isRefused,
			previewedAt,
		});
	});

	if (leftAlone?.length) run.hint(leftAloneNote(leftAlone));
	const dated = outcomes.filter(({ value }) => value.change.until?.hasPassed === false);
	// Only a warning goes into the summary's words.
	const isChanging = dated.some(({ value }) => value.kind === 'update' || value.kind === 'invite');
	if (dated.length) run.hint(UNTIL_IS_NOT_KEPT, isChanging ? 'warning' : 'info');
	hintAtDeactivated(run, outcomes);
	hintAtFailedWrites(run);
	const onlyIfChanged = wantsOutput(run, 'onlyIfChanged');
	const asSummary = wantsOutput(run, 'summary');
	const lists = await listsOf(run, totals, asSummary ? Infinity : MOST_LOSERS_NAMED);
	const hasDryRows = outcomes.some(({ value }) => value.change.options.dryRun);
	run.hints.headline(
		sentences(
			totalsLine(lists, !!remarks.stillGuests),
			losersLine(lists),
			hasDryRows && !isRefused && dryRunNote(run),
		),
	);
	if (onlyIfChanged && !hasNews(totals, lists)) run.summary = [];
	else if (asSummary) {
		const summary = summaryOf(totals, lists, {
			...remarks,
			notes: run.hints.warnings,
			timeZone: run.clock.timeZone,
		});
		const changes = await changesOfRun(run, outcomes, totals, isRefused);
		run.summary = [{ ...summary, ...changes, log: logOfRun(run), wanted: wantedIn(totals) }];
	}
}
