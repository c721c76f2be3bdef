import type { IDataObject, INodeExecutionData } from 'n8n-workflow';

import { Pacer } from '../base/async';
import { getOrCreate } from '../base/collections';
import { MissingValue, NoMatch, Problem } from '../base/problem';
import { fold, plural, sentences } from '../base/text';
import { show } from '../base/values';
import { ownLabelOf } from '../table/items';
import { toNodeError } from '../transport/apiProblem';
import { asPositiveInteger } from '../values/scalars';
import { describeProgress } from './progress';
import type { RowRecord } from './row';
import type { Run } from './run';

const MOST_ROWS_LISTED = 20;
const MOST_NOTES = 3;
const NOTHING_CHANGED = 'Nothing was changed.';

/** Says, from the records alone, what these rows leave behind that an error has to mention. */
export type LeftBehind = (records: RowRecord[], run: Run) => string;

/** What an operation has to say of its writes when a row fails or the run stops. */
export interface Aftermath {
	leftBehind?: LeftBehind;
	/** For the error that ends a run, in place of `leftBehind`. Empty if nothing was changed. */
	describeStop?: (run: Run) => string;
	logStop?: (run: Run) => void;
}

export function ownLabel(run: Run, { origin: { item, label } }: RowRecord): string | undefined {
	return label ?? ownLabelOf(run.items[item].json);
}

/** A row's number as the user sees it. */
export function rowLabel(run: Run, record: RowRecord): string {
	return ownLabel(run, record) ?? `item ${record.origin.item}`;
}

/** The row's person and client, unless the problem names them itself. */
function whom(record: RowRecord, { description }: Problem): string {
	const { email } = record.about;
	const company = record.client?.name ?? record.about.company;
	const id = /^guest (\d+)$/.exec(email ?? '')?.[1];
	const person = email && (id ? email : show(email));
	const client = company && (asPositiveInteger(company) ? `client ${company}` : show(company));
	const isNamed = [id ? `ID ${id}` : person, client].every(
		(text) => !text || fold(description).includes(fold(text)),
	);
	return isNamed ? '' : [person, client].filter(Boolean).join(' at ');
}

function concerning(record: RowRecord, problem: Problem, label?: string): string {
	const person = whom(record, problem);
	// A look-up's failure quotes what was sought, which tells the row from the others of its item.
	const subject = (person || !(problem instanceof NoMatch)) && record.origin.subject;
	const place = [label, subject].filter(Boolean).join(', ');
	const row = person && place ? `${person} (${place})` : person || place;
	return row && `This concerns ${row}.`;
}

export function errorText({ message, description }: Problem): string {
	return sentences(`${message}.`, description);
}

/** The same for someone who cannot open the node. */
export function sheetText({ message, sheetAdvice, nodeAdvice }: Problem): string {
	const passOn = nodeAdvice && 'Tell whoever looks after this workflow.';
	return sentences(`${message}.`, sheetAdvice || passOn);
}

/** Rows that fail for the very same reason share a line. */
function linesOf(run: Run, failed: RowRecord[]): Map<string, string[]> {
	const lines = new Map<string, string[]>();
	for (const record of failed.slice(0, MOST_ROWS_LISTED)) {
		const details = [record.origin.subject, whom(record, record.failure as Problem)]
			.filter(Boolean)
			.join(', ');
		const row = sentences(rowLabel(run, record), details && `(${details})`);
		getOrCreate(lines, errorText(record.failure as Problem), () => []).push(row);
	}
	return lines;
}

export function listOfFailures(run: Run, failed: RowRecord[]): string {
	const lines = [...linesOf(run, failed)].map(([text, rows]) => `• ${rows.join(', ')}: ${text}\n`);
	const more = failed.length - MOST_ROWS_LISTED;
	return lines.join('') + (more > 0 ? `• And ${plural(more, 'more row')}.\n` : '');
}

function badRows(run: Run, failed: RowRecord[]): Problem {
	const first = failed[0].failure as Problem;
	const count = plural(failed.length, 'row');
	if (failed.some(({ failure }) => failure?.message !== first.message))
		return new Problem(`${count} have to be corrected`, listOfFailures(run, failed));
	// What is wrong with a table's columns is the same for all of its rows.
	const isOfTable =
		first instanceof MissingValue && failed.every(({ failure }) => failure === first);
	return new Problem(
		`${first.message} [${count}]`,
		isOfTable ? first.description : listOfFailures(run, failed),
	);
}

export function causeOfFailures(run: Run): Run['stoppedBy'] {
	const failed = run.records.filter(({ failure }) => failure);
	if (failed.length > 1) return { problem: badRows(run, failed) };
	return failed[0] && { problem: failed[0].failure as Problem, record: failed[0] };
}

function stopCause(run: Run): Run['stoppedBy'] {
	// n8n looks for "canceled", so spelt, to tell a cancellation from a failure.
	const cancelled = new Problem('The execution was canceled', 'Nothing more was sent.');
	if (run.isCancelled) return { problem: cancelled };
	return run.stoppedBy ?? (run.stopsOnError ? causeOfFailures(run) : undefined);
}

export function hasStopped(run: Run): boolean {
	return !!stopCause(run);
}

/** The error is worded only now, when every answer is in and its counts are final. */
export function throwIfStopped(run: Run, { leftBehind, describeStop }: Aftermath): void {
	const { problem, record, note } = stopCause(run) ?? {};
	if (!problem) return;
	const all = run.recordsOfAllTries;
	const changes = describeStop?.(run);
	const isUnchanged = describeStop ? !changes : !record && !run.stoppedBy && !run.isCancelled;
	const saysUnchanged = isUnchanged && !problem.description.includes(NOTHING_CHANGED);
	const labelOf = (one: RowRecord): string => rowLabel(run, one);
	const progress = describeStop && isUnchanged ? '' : describeProgress(all, problem, labelOf);
	const origin = (record ?? run.records.find(({ failure }) => failure))?.origin;
	const description = sentences(
		problem.description,
		record && concerning(record, problem),
		note,
		!describeStop && leftBehind?.(all, run),
		progress || (saysUnchanged && NOTHING_CHANGED),
	);
	// Only the guest operations know what the earlier rounds of a loop have changed.
	const followsRounds = describeStop ? !!changes : run.index > 0;
	throw toNodeError(run.node, problem, {
		label: record && rowLabel(run, record),
		itemIndex: origin?.isItemOfAnother ? undefined : origin?.item,
		description: sentences(
			followsRounds
				? description.replaceAll(NOTHING_CHANGED, 'This round changed nothing.')
				: description,
			followsRounds && !describeStop && 'What the node did in its earlier rounds stays as it is.',
			...run.hints.notes.slice(0, MOST_NOTES),
			changes,
		),
		messageOnly: run.isTool,
	});
}

export function withClient(row: IDataObject, client: RowRecord['client']): IDataObject {
	const fields = client && { client_name: client.name ?? null, client_id: client.id ?? null };
	// First for their place in the row, and last so that nothing replaces them.
	return fields ? { ...fields, ...row, ...fields } : row;
}

/** The editor shows a field that only some rows have as a red "undefined". Failed rows stay as they are. */
async function withSameFields(
	items: INodeExecutionData[],
	pacer: Pacer,
): Promise<INodeExecutionData[]> {
	const rows = items.filter(({ json }) => !('error' in json));
	const fields = new Set<string>();
	for (const { json } of rows) for (const field in json) fields.add(field);
	for (const { json } of rows) {
		await pacer.pauseIfDue();
		for (const field of fields) json[field] ??= null;
	}
	return items;
}

/**
 * A failed row has `error` as its only key. With any other but `message`, n8n 1.x sends the item to
 * the success output, and `message` would overwrite an input column of that name.
 */
export async function outputItems(
	run: Run,
	leftBehind?: LeftBehind,
): Promise<INodeExecutionData[]> {
	const lost = new Problem('The node lost track of this row', 'Look at it in Woodpecker.');
	const items: INodeExecutionData[] = [];
	const pacer = new Pacer();
	for (const record of run.records) {
		await pacer.pauseIfDue();
		const { item, isItemOfAnother } = record.origin;
		for (const output of record.output ?? [lost]) {
			const json =
				output instanceof Problem
					? {
							error: sentences(
								errorText(output),
								concerning(record, output, ownLabel(run, record)),
								leftBehind?.([record], run),
							),
						}
					: withClient(output, record.client);
			// n8n gives a failed row the columns of the item that it is paired with.
			const isPaired = !(isItemOfAnother && output instanceof Problem);
			const shared = output instanceof Problem ? undefined : record.sharedBy;
			items.push({ json, pairedItem: shared ?? (isPaired ? { item } : []) });
		}
	}
	return await withSameFields(items, pacer);
}
