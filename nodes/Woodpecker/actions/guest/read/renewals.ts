// A renewal is often a new row beside the expired one.

import { getOrCreate } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { fold } from '../../../base/text';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { bareAddress } from '../../../values/email';
import {
	emailOf,
	endOf,
	idOf,
	leaveAlone,
	personKey,
	type RequestedChange,
	type Until,
} from '../shared/requestedChange';
import { NO_END } from './period';

function mayBeRenewed(change: RequestedChange, { text }: Until, otherRow: string): Problem {
	const person = `${emailOf(change) ?? `guest ${idOf(change)}`} at ${change.company.label}`;
	return new Problem(
		'An expired row may have been renewed',
		`The row of ${person} whose Until is ${text} has expired, and another of their rows ${otherRow}`,
	);
}

/** By their addresses as typed, the clients of the rows that have failed. */
function failedRows({ records }: Run): Map<string, string[]> {
	const failed = new Map<string, string[]>();
	for (const { failure, about } of records)
		if (failure && about.email)
			getOrCreate(failed, fold(bareAddress(about.email)), () => []).push(fold(about.company ?? ''));
	return failed;
}

function hasFailedRow(change: RequestedChange, failed: Map<string, string[]>): boolean {
	const { id, name = '' } = change.company;
	const clients = [emailOf(change) ?? '', `guest ${idOf(change)}`].flatMap(
		(person) => failed.get(fold(person)) ?? [],
	);
	return clients.some((client) => ['', String(id), fold(name)].includes(client));
}

/** Leaves out each expired row whose person has another with a later Until. */
export async function withRenewals(
	run: Run,
	rows: Array<Row<RequestedChange>>,
): Promise<Array<Row<RequestedChange>>> {
	if (!rows.some(({ value }) => value.until)) return rows;
	const { timeZone } = run.clock;
	const ends = new Map<string, number>();
	const end = ({ text }: Until): number => getOrCreate(ends, text, () => endOf(text, timeZone));

	const latest = new Map<string, number>();
	const openEnded = new Set<string>();
	await run.each(rows, (change) => {
		if (change.kind === 'leftAlone') return;
		const person = personKey(change);
		if (change.until) latest.set(person, Math.max(end(change.until), latest.get(person) ?? 0));
		else if (change.permissions.length) openEnded.add(person);
	});
	const failed = failedRows(run);

	return await run.map(rows, (change) => {
		const { until } = change;
		if (until === NO_END) return { ...change, until: undefined };
		if (!until?.hasPassed || change.kind === 'leftAlone') return change;
		const person = personKey(change);
		if (end(until) < (latest.get(person) ?? 0)) {
			return leaveAlone(
				{ ...change, until: undefined },
				'Another row for this person has a later Until.',
			);
		}

		// An empty Until may be a renewal, or the old row that this one was added to end.
		if (openEnded.has(person))
			throw mayBeRenewed(
				change,
				until,
				'has no Until. Remove one of the two rows, or write "Never" in the renewal.',
			);
		if (hasFailedRow(change, failed))
			throw mayBeRenewed(change, until, 'has failed. Correct that row.');
		return change;
	});
}
