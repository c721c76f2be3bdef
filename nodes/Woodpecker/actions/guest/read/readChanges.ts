import { getOrCreate } from '../../../base/maps';
import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { isBlank, textOf } from '../../../base/values';
import { isExpression } from '../../../input/mail/templates';
import { missing } from '../../../input/values/cell';
import { withLabel } from '../../../lookup/directory';
import type { Run } from '../../../runner/run';
import type { Wish } from '../plan/outcome';
import { changedSince, sparingAccepted, type Direction } from '../plan/replay';
import type { Wishes } from '../steps';
import { readOptions, type GuestOptions } from './options';
import { recordedChanges } from './recordedChanges';
import { upstreamOf } from './upstream';

function fromItems(run: Run): Map<number, unknown> {
	const { previousNode } = run.context.getInputSourceData() ?? {};
	if (previousNode && upstreamOf(run).nodeOf(previousNode).asksForApproval) {
		throw new Problem(
			'Nothing checks whether the changes were approved',
			`When its time runs out, ${show(previousNode)} passes its input on. Put an If node after it that tests "approved", and drag "changes" into 'Changes'.`,
		);
	}
	return new Map(run.items.map(({ json }, item) => [item, json]));
}

function fromField(run: Run): Map<number, unknown> {
	const firstItems = new Map<unknown, number>();
	for (const item of isExpression(run.node.parameters.changes) ? run.items.keys() : [0]) {
		const value = run.parameters(item).get('changes');
		getOrCreate(firstItems, isBlank(value) ? raise(missing('Changes')) : value, () => item);
	}
	return new Map(Array.from(firstItems, ([value, item]) => [item, value]));
}

export async function readChanges(run: Run, { refusal, wishOf }: Direction): Promise<Wishes> {
	const changes = recordedChanges(
		isBlank(run.node.parameters.changes) ? fromItems(run) : fromField(run),
	);
	const refused = changes.map(refusal).find(Boolean);
	if (refused) throw refused;
	const optionsByItem = new Map<number, GuestOptions>();
	const recorded = changes.map((change, part) =>
		run.addRow({ item: change.item, part, label: `change ${part + 1}` }, change),
	);
	const rows = await run.lookUp('guest', recorded, async (change, record): Promise<Wish> => {
		const { item, companyId, id, email, name } = change;
		record.about = { company: String(companyId), email: email ?? `guest ${id}` };
		const options = getOrCreate(optionsByItem, item, () => readOptions(run, run.parameters(item)));
		const company = withLabel(await run.directory.company({ id: companyId }));
		record.about.company = company.name;
		const wish = { item, company, options, id, email, name, ...wishOf(change) };
		if (wish.whySkipped) return wish;
		const before = await (id
			? run.directory.guest(company, { id, email })
			: run.directory.findGuest(company, { email: textOf(email) }));
		return sparingAccepted({ ...wish, id: before?.id, before });
	});
	for (const { value } of rows) if (value.whySkipped) run.hint(value.whySkipped, 'warning');
	return { rows, rules: { invites: true, objectionTo: changedSince } };
}
