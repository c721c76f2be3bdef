// Sync takes whoever is absent to have left, so it must never be given part of a list.
import type { IConnection } from 'n8n-workflow';

import { Problem } from '../../../base/problem';
import type { Run } from '../../../runner/run';

const LOOP = 'n8n-nodes-base.splitInBatches';

/** n8n has this on every node's context, but not in its types. */
interface WithConnections {
	getConnections?: (node: { name: string }, type: 'main') => Array<IConnection[] | null>;
}

function isInsideLoop({ context, node }: Run): boolean {
	const later = new Set(context.getChildNodes(node.name).map(({ name }) => name));
	const earlier = context.getParentNodes(node.name);
	return earlier
		.filter(({ type, disabled }) => type === LOOP && !disabled)
		.some((loop) => {
			if (later.has(loop.name)) return true;
			// A branch that leaves the loop and does not lead back. Look for a way up to its Loop output.
			const loopOutput = loop.typeVersion >= 3 ? 1 : 0;
			const reached = new Set([node.name]);
			for (const name of reached) {
				const links = (context as WithConnections).getConnections?.({ name }, 'main') ?? [];
				for (const link of links.flatMap((input) => input ?? [])) {
					if (link.node !== loop.name) reached.add(link.node);
					else if (link.index === loopOutput) return true;
				}
			}
			return false;
		});
}

export function refusePartOfList(run: Run): void {
	const danger = 'Everyone who is left out would lose their permissions.';
	if (run.isTool) {
		throw new Problem(
			'An AI agent cannot use Sync Guest Permissions',
			`${danger} Use 'Update Guest Permissions', which changes only the people that it is given.`,
		);
	}
	if (run.node.executeOnce) {
		throw new Problem(
			"Sync cannot run with 'Execute Once'",
			`It would get only the first row. ${danger} Turn 'Execute Once' off in the node's Settings tab.`,
		);
	}
	if (isInsideLoop(run)) {
		throw new Problem(
			'Sync cannot run inside Loop Over Items',
			`It would get one batch at a time. ${danger} Connect it to the whole list, or to the loop's 'done' output.`,
		);
	}
}
