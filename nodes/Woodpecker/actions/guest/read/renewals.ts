// A renewal is often a new row beside the expired one.

import type { Finding } from '../../../base/finding';
import { getOrCreate } from '../../../base/maps';
import { fold } from '../../../base/text';
import { textOf } from '../../../base/values';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { emailOf, idOf, leaveAlone, type RequestedChange } from '../shared/requestedChange';
import { endOf, type Until } from '../shared/until';
import { NO_END } from './until';

function personOf(change: RequestedChange): string {
	return `${change.company.id}/${idOf(change) ?? fold(textOf(emailOf(change)))}`;
}

function renewal(change: RequestedChange, { text }: Until): Finding {
	const { company } = change;
	const person = `${emailOf(change) ?? `guest ${idOf(change)}`} at ${company.label}`;
	return {
		message: 'An expired row stands beside its renewal',
		cause: `The row of ${person} whose Until is ${text} has expired, and another of their rows lasts longer.`,
		cure: 'Remove the expired row.',
		refusesFrom: 1.4,
	};
}

/** Leaves out each expired row whose person has another with a later Until. */
export async function withRenewals(
	run: Run,
	rows: Array<Row<RequestedChange>>,
): Promise<Array<Row<RequestedChange>>> {
	if (!rows.some(({ value }) => value.until)) return rows;
	const timeZone = run.context.getTimezone();
	const ends = new Map<string, number>();
	const end = ({ text }: Until): number => getOrCreate(ends, text, () => endOf(text, timeZone));

	const latest = new Map<string, number>();
	await run.each(rows, (change) => {
		if (!change.until || change.kind === 'leftAlone') return;
		const person = personOf(change);
		latest.set(person, Math.max(end(change.until), latest.get(person) ?? 0));
	});

	return await run.map(rows, (change) => {
		const { until } = change;
		if (until === NO_END) return { ...change, until: undefined };
		if (!until?.hasPassed || change.kind === 'leftAlone') return change;
		const isRenewed = end(until) < (latest.get(personOf(change)) ?? 0);
		if (!isRenewed || !run.heeds(renewal(change, until))) return change;
		return leaveAlone(
			{ ...change, until: undefined },
			'Another row for this person has a later Until.',
		);
	});
}
