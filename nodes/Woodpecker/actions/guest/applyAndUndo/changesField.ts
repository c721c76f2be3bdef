import { getOrCreate } from '../../../base/maps';
import { isBlank } from '../../../base/values';
import { isExpression } from '../../../input/mail/templates';
import { missing } from '../../../input/values/cell';
import type { Run } from '../../../runner/run';

/** By input item, what the field Changes gives or, if it is left empty, the items themselves. */
export function valuesOfChanges(run: Run): Map<number, unknown> {
	const stored = run.node.parameters.changes;
	if (isBlank(stored)) return new Map(run.items.map(({ json }, item) => [item, json]));
	const firstItems = new Map<unknown, number>();
	for (const item of isExpression(stored) ? run.items.keys() : [0]) {
		const value = run.parameters(item).get('changes');
		if (isBlank(value)) throw missing('Changes');
		getOrCreate(firstItems, value, () => item);
	}
	return new Map(Array.from(firstItems, ([value, item]) => [item, value]));
}
