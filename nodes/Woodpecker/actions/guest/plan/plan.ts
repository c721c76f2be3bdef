import { groupBy } from '../../../base/maps';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { writeOf } from '../record/writes';
import type { Invitation, Outcome, Planned } from '../shared/outcome';
import type { RequestedChange } from '../shared/requestedChange';
import { ClientPlan, type PlanRules } from './clientPlan';

function mailedEarlier(rows: Array<Row<RequestedChange>>): Invitation[] {
	return rows.flatMap(({ record }) => {
		const outcome = writeOf(record)?.outcome;
		return outcome?.kind === 'invite' ? [outcome.change] : [];
	});
}

/** An outcome for each row, in their order. A row that cannot have one fails. */
export async function plan(
	run: Run,
	rows: Array<Row<RequestedChange>>,
	rules: PlanRules,
): Promise<Planned> {
	const outcomes = new Map<RowRecord, Outcome>();
	for (const ofClient of groupBy(rows, ({ value }) => value.company.id).values()) {
		const changes = ofClient.map(({ value }) => value);
		const clientPlan = new ClientPlan(changes, rules, mailedEarlier(ofClient));
		await run.each(ofClient, (change, record) =>
			outcomes.set(record, clientPlan.outcomeOf(change)),
		);
	}
	const planned: Planned = [];
	for (const { record } of rows) {
		const value = outcomes.get(record);
		if (value) planned.push({ record, value });
	}
	return planned;
}
