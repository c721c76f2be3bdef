import { LOOP, type Link, type Upstream } from '../../upstream';

/** Whether a branch from a loop's Loop output leads to `start`. */
export function isInsideLoop({ nodeOf, inputsOf }: Upstream, start: string): boolean {
	function linksBefore(end?: string): Link[] {
		const reached = new Set([start]);
		for (const name of reached)
			for (const { node } of inputsOf(name).flat()) if (node !== end) reached.add(node);
		return [...reached].flatMap((name) => inputsOf(name).flat());
	}
	return linksBefore().some((link) => {
		const { type, typeVersion, disabled } = nodeOf(link.node);
		const isLoopOutput = type === LOOP && !disabled && link.index === (typeVersion >= 3 ? 1 : 0);
		// A way that leads through the loop itself comes from its 'done' output.
		return (
			isLoopOutput &&
			linksBefore(link.node).some(({ node, index }) => node === link.node && index === link.index)
		);
	});
}
