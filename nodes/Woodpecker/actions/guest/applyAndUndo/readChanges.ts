import { createHash } from 'node:crypto';

import { withLabel } from '../../../api/directory';
import { getOrCreate, lazily } from '../../../base/collections';
import { Problem, toProblem } from '../../../base/problem';
import { isBlank } from '../../../base/values';
import { checkApprovers, type Wiring } from '../../../earlierNodes/approval';
import { arrivedBy, hasOneItem, upstreamOf } from '../../../earlierNodes/upstream';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { missing } from '../../../values/cell';
import { isExpression, isSameForAllItems } from '../../../values/expressions';
import { CHANGES_PREFIX } from '../record/changesText';
import { keyOfChange } from '../record/recordedRun';
import { readOptions, type GuestOptions } from '../shared/options';
import { emailOf, leaveAlone, type RequestedChange } from '../shared/requestedChange';
import type { Requested } from '../steps';
import { checkAge, type Direction } from './directions';
import { hasChangesOf, recordedInput, type InputChange, type RecordedInput } from './recordedInput';
import {
	clientIsGone,
	invitationNow,
	updateNow,
	withoutObstacles,
	type Resolved,
} from './stillTrue';

/** Equal for equal values, and small, so that a value that many items give is kept only once. */
function digestOf(value: unknown): string {
	return createHash('sha256')
		.update(JSON.stringify(value) ?? '')
		.digest('base64');
}

/** By input item, what the field Changes gives or, if it is left empty, the items themselves. */
async function valuesOfChanges(run: Run): Promise<Map<number, unknown>> {
	const stored = run.node.parameters.changes;
	if (isBlank(stored)) return new Map(run.items.map(({ json }, item) => [item, json]));

	const upstream = lazily(() => upstreamOf(run));
	const isSame =
		!isExpression(stored) || isSameForAllItems(stored, (node) => hasOneItem(upstream(), node));
	const values = new Map<number, unknown>();
	const seen = new Set<string>();
	let previous: unknown;
	for (const item of isSame ? [0] : run.items.keys()) {
		await run.pace();
		const value = run.parameters(item).get('changes');
		if (isBlank(value)) throw missing('Changes');
		if (value === previous) continue;
		previous = value;
		const digest = isSame ? '' : digestOf(value);
		if (!seen.has(digest)) values.set(item, value);
		seen.add(digest);
	}
	return values;
}

function checkApproval(
	run: Run,
	{ mayFollowDecline }: Direction,
	holdsChanges: Wiring['holdsChanges'],
): void {
	if (run.isTool) return;
	const wiring = {
		arrivedBy: arrivedBy(run),
		holdsChanges,
		changesPrefix: CHANGES_PREFIX,
		mayFollowDecline,
	};
	const { problem, warnings } = checkApprovers(upstreamOf(run), wiring);
	for (const warning of warnings) run.hint(warning, 'warning');
	if (problem) throw problem;
}

/** Gives a problem that no second try can mend, and throws trouble with Woodpecker. */
async function resolve(
	run: Run,
	direction: Direction,
	change: InputChange,
	record: RowRecord,
	options: GuestOptions,
): Promise<RequestedChange | Problem> {
	const { item, companyId, email } = change;
	const client = (await run.directory.companies()).withId(companyId);
	if (!client) return clientIsGone(change);
	const company = withLabel(client);
	record.about.company = company.name;
	const wanted = direction.wanted(change, run.startedAt);
	if (wanted.kind === 'skip') {
		const { reason } = wanted;
		const id = change.kind === 'update' ? change.id : undefined;
		if (change.kind === 'invitation' || !change.emailHash || email)
			return { kind: 'leftAlone', item, company, options, id, email, reason };
		// A long text has no address to name them by.
		const users = await run.directory.users(companyId);
		const found = updateNow(change, undefined, users, { item, company, options, permissions: [] });
		return found instanceof Problem ? found : leaveAlone(found, reason);
	}
	const users = await run.directory.users(companyId);
	const { permissions, expected, until } = wanted;
	const request = { item, company, options, permissions, until };
	if (change.kind === 'invitation') return invitationNow(change, users, request);
	const found = updateNow(change, expected, users, request);
	if (!(found instanceof Problem)) record.about.email = emailOf(found);
	return found;
}

async function resolveAll(
	run: Run,
	direction: Direction,
	{ changes, failures }: RecordedInput,
): Promise<Array<Row<Resolved>>> {
	const optionsByItem = new Map<number, GuestOptions>();
	const optionsOf = (item: number): GuestOptions =>
		getOrCreate(optionsByItem, item, () => readOptions(run.parameters(item)));
	const rows = changes.map((change, part) => {
		const row = run.addRow({ item: change.item, part, label: `change ${part + 1}` }, change);
		const email = change.kind === 'update' ? (change.email ?? `guest ${change.id}`) : change.email;
		// A retry keeps the names that the first try found.
		row.record.about = { company: String(change.companyId), email, ...row.record.about };
		return row;
	});
	const resolved = await run.lookUp('guest', rows, async (recorded, record): Promise<Resolved> => {
		const options = optionsOf(recorded.item);
		const result = await resolve(run, direction, recorded, record, options);
		return { recorded, options, result };
	});
	for (const [index, { item, failure }] of direction.namesFailures ? failures.entries() : []) {
		const result = new Problem('A row failed in the dry run, and was not applied', failure.error);
		const origin = { item, part: `failure ${index}`, label: failure.row };
		const row = run.addRow(origin, { options: optionsOf(item), result });
		row.record.about = { company: failure.company, email: failure.email };
		resolved.push(row);
	}
	return resolved;
}

export async function readChanges(
	run: Run,
	direction: Direction,
): Promise<Requested & Pick<RecordedInput, 'madeAt'>> {
	const { clock } = run;
	const input = await valuesOfChanges(run)
		.then((values) => recordedInput(values, clock, () => run.pace()))
		.catch(toProblem);
	const keys = new Set(input instanceof Problem ? [] : input.changes.map(keyOfChange));
	// First, because a decline explains more than an input that is only its answer.
	checkApproval(run, direction, (items) => keys.size > 0 && hasChangesOf(items, keys, clock));
	if (input instanceof Problem) throw input;
	await run.pace();
	const refusal = direction.refusal(input);
	if (refusal) throw refusal;
	if (direction.growsOld) checkAge(run, input);
	const resolved = await resolveAll(run, direction, input);
	return { rows: withoutObstacles(run, resolved), rules: { invites: true }, madeAt: input.madeAt };
}
