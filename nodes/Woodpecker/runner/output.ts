import type { INodeExecutionData } from 'n8n-workflow';

import { Pacer } from '../base/pacer';
import { NoMatch, Problem } from '../base/problem';
import { plural, sentences } from '../base/show';
import { ROW_NUMBER } from '../input/tables/columns';
import { asPositiveInteger } from '../input/values/scalars';
import { toNodeError } from '../transport/nodeError';
import { describeProgress } from './progress';
import type { RowRecord } from './row';
import type { Run } from './run';

const MOST_ROWS_LISTED = 20;

/** Says, from the records alone, what these rows leave behind that an error has to mention. */
export type LeftBehind = (records: RowRecord[]) => string;

/** A row's number as the user sees it. */
export function rowLabel(run: Run, { origin: { item, label } }: RowRecord): string {
	const number = asPositiveInteger(run.items[item].json[ROW_NUMBER]);
	return label ?? (number ? `row ${number}` : `item ${item}`);
}

function explanation({ origin: { subject } }: RowRecord, problem: Problem): string {
	const isUnnamed = subject && !(problem instanceof NoMatch);
	return sentences(problem.description, isUnnamed && `This concerns ${subject}.`);
}

export function errorText(record: RowRecord, problem: Problem): string {
	return sentences(`${problem.message}.`, explanation(record, problem));
}

/** Rows that fail for the very same reason share a line. */
function badRows(run: Run, failed: RowRecord[]): Problem {
	const lines = new Map<string, string[]>();
	for (const record of failed.slice(0, MOST_ROWS_LISTED)) {
		const text = errorText(record, record.failure as Problem);
		lines.set(text, [...(lines.get(text) ?? []), rowLabel(run, record)]);
	}
	const listed = [...lines].map(([text, labels]) => `• ${labels.join(', ')}: ${text}\n`);
	const more = failed.length - MOST_ROWS_LISTED;
	const { message } = failed[0].failure as Problem;
	const isOneKind = failed.every(({ failure }) => failure?.message === message);
	const count = plural(failed.length, 'row');
	return new Problem(
		isOneKind ? `${message} [${count}]` : `${count} have to be corrected`,
		listed.join('') + (more > 0 ? `• And ${plural(more, 'more row')}.\n` : ''),
	);
}

function stopCause(run: Run): Run['stoppedBy'] {
	// n8n looks for "canceled", so spelt, to tell a cancellation from a failure.
	const cancelled = new Problem('The execution was canceled', 'Nothing more was sent.');
	if (run.isCancelled) return { problem: cancelled };
	if (run.stoppedBy || !run.stopsOnError) return run.stoppedBy;
	const failed = run.records.filter(({ failure }) => failure);
	if (failed.length > 1) return { problem: badRows(run, failed) };
	return failed[0] && { problem: failed[0].failure as Problem, record: failed[0] };
}

/** The error is worded only now, when every answer is in and its counts are final. */
export function throwIfStopped(run: Run, leftBehind?: LeftBehind): void {
	const { problem, record, note } = stopCause(run) ?? {};
	if (!problem) return;
	const all = [...run.history.records.values()];
	throw toNodeError(run.node, problem, {
		label: record && rowLabel(run, record),
		itemIndex: (record ?? run.records.find(({ failure }) => failure))?.origin.item,
		description: sentences(
			record ? explanation(record, problem) : problem.description,
			note,
			leftBehind?.(all),
			describeProgress(all, problem) ||
				(!record && !run.stoppedBy && !run.isCancelled && 'Nothing was changed.'),
		),
		messageOnly: run.isTool,
	});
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
		const { item, label, subject } = record.origin;
		const where = label && !subject && `This concerns ${label}.`;
		for (const output of record.output ?? [lost]) {
			const json =
				output instanceof Problem
					? { error: sentences(errorText(record, output), where, leftBehind?.([record])) }
					: output;
			items.push({ json, pairedItem: { item } });
		}
	}
	return items;
}
