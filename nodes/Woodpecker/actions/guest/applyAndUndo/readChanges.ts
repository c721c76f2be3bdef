import { getOrCreate } from '../../../base/maps';
import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { isBlank, textOf } from '../../../base/values';
import { isExpression } from '../../../input/mail/templates';
import { missing } from '../../../input/values/cell';
import { withLabel } from '../../../lookup/directory';
import type { Run } from '../../../runner/run';
import { readOptions, type GuestOptions } from '../shared/options';
import { leaveAlone, type KnownGuest, type RequestedChange } from '../shared/requestedChange';
import type { Requested } from '../steps';
import { upstreamOf } from '../upstream/upstream';
import { changedSince, holds, type Direction } from './directions';
import { recordedChanges } from './recordedChanges';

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

export async function readChanges(run: Run, direction: Direction): Promise<Requested> {
	const changes = recordedChanges(
		isBlank(run.node.parameters.changes) ? fromItems(run) : fromField(run),
	);
	const refused = changes.map(direction.refusal).find(Boolean);
	if (refused) throw refused;
	const optionsByItem = new Map<number, GuestOptions>();
	const recorded = changes.map((change, part) =>
		run.addRow({ item: change.item, part, label: `change ${part + 1}` }, change),
	);
	const rows = await run.lookUp(
		'guest',
		recorded,
		async (change, record): Promise<RequestedChange> => {
			const { item, companyId, id, email, name } = change;
			record.about = { company: String(companyId), email: email ?? `guest ${id}` };
			const options = getOrCreate(optionsByItem, item, () =>
				readOptions(run, run.parameters(item)),
			);
			const company = withLabel(await run.directory.company({ id: companyId }));
			record.about.company = company.name;
			const wanted = direction.wanted(change);
			const shared = { item, company, options };
			if ('reasonToSkip' in wanted)
				return { kind: 'leftAlone', ...shared, id, email, reason: wanted.reasonToSkip };
			const { permissions, expected } = wanted;
			const guest = await (id
				? run.directory.guest(company, { id, email })
				: run.directory.findGuest(company, { email: textOf(email) }));
			if (!guest) return { kind: 'stranger', ...shared, email: textOf(email), name, permissions };
			const known: KnownGuest = {
				kind: 'knownGuest',
				...shared,
				id: guest.id,
				guest,
				permissions,
				previewsTrustedId: false,
			};
			const objection = expected && changedSince(guest, expected, permissions);
			if (objection) throw objection;
			if (expected || holds(guest, permissions)) return known;
			return {
				...leaveAlone(known, 'This person is a guest already, whom an invitation does not change.'),
				email,
			};
		},
	);
	for (const { value } of rows) if (value.kind === 'leftAlone') run.hint(value.reason, 'warning');
	return { rows, rules: { invites: true } };
}
