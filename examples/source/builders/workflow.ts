// Turns paths of steps into the nodes, positions and connections of a workflow.
import type { IConnections, IDataObject, INode } from 'n8n-workflow';

export type NodeSettings = Pick<INode, 'alwaysOutputData' | 'executeOnce' | 'onError'>;

export interface Node extends NodeSettings {
	name: string;
	type: string;
	typeVersion: number;
	parameters: IDataObject;
	/** What a Code node calls. The build makes its `jsCode` of this. */
	call?: { run: (given: never) => unknown; reads: Record<string, string> };
}

interface Fork {
	node: Node;
	/** The output that leads on to the next step. The other one leads to `side`. */
	onward: 0 | 1;
	side: Step[];
	/** Whether the side leads on to the next step too. */
	rejoins?: boolean;
}

/** Leads to the node of this name, and ends its path. */
interface Jump {
	goTo: string;
}

export type Step = Node | Fork | Jump;

export interface Example {
	name: string;
	/** The sticky note, in Markdown. */
	note: string;
	/** One for each trigger. */
	paths: Step[][];
	pinData?: IDataObject;
}

export interface Workflow extends Pick<Example, 'name' | 'pinData'> {
	nodes: Placed[];
	connections: IConnections;
	settings: IDataObject;
}

type Placed = Node & { position: [number, number] };
type Output = { from: string; index: number };

const COLUMN = 224;
const ROW = 208;
const MOST_COLUMNS = 10;

/** The nodes of one path, from left to right. Those that can be passed by stand a little higher. */
function lineOf(steps: Step[], x: number, y: number): Placed[] {
	const line: Placed[] = [];
	for (const step of steps) {
		if ('goTo' in step) continue;
		line.push({ ...('node' in step ? step.node : step), position: [x + line.length * COLUMN, y] });
		if ('node' in step && step.rejoins)
			line.push(...lineOf(step.side, x + line.length * COLUMN, y - ROW / 2));
	}
	return line;
}

function sidePathsOf(steps: Step[]): Fork[] {
	return steps.flatMap((step) => {
		if (!('node' in step)) return [];
		return step.rejoins ? sidePathsOf(step.side) : [step];
	});
}

/** Adds a path to `placed`, in the highest place from `y` down that is free, and then its sides. */
function place(steps: Step[], x: number, y: number, placed: Placed[]): void {
	const line = lineOf(steps, x, y);
	const isTaken = ({ position: [left, top] }: Placed): boolean =>
		placed.some(({ position }) => position[0] === left && Math.abs(position[1] - top) < ROW);
	if (line.some(isTaken)) return place(steps, x, y + ROW / 2, placed);
	placed.push(...line);
	// The last first, so that no side's connection has to cross another side.
	for (const { node, side } of sidePathsOf(steps).reverse()) {
		const [left] = line.find(({ name }) => name === node.name)!.position;
		place(side, left + COLUMN, y + ROW, placed);
	}
}

/** Breaks a long path into lines, so that its nodes can be read when the editor shows all of it. */
function wrapped(path: Placed[], top: number): Placed[] {
	const lines = Map.groupBy(path, ({ position }) =>
		Math.floor(position[0] / (MOST_COLUMNS * COLUMN)),
	);
	const nodes: Placed[] = [];
	for (const line of lines.values()) {
		const highest = Math.min(...line.map(({ position }) => position[1]));
		const y = Math.max(top, below(nodes)) - highest;
		for (const node of line)
			nodes.push({
				...node,
				position: [node.position[0] % (MOST_COLUMNS * COLUMN), node.position[1] + y],
			});
	}
	return nodes;
}

function below(nodes: Placed[]): number {
	return Math.max(0, ...nodes.map(({ position }) => position[1] + ROW * 1.5));
}

/** Connects the `open` outputs to a path, and gives the outputs that are open at its end. */
function connect(steps: Step[], open: Output[], connections: IConnections): Output[] {
	for (const step of steps) {
		const name = 'goTo' in step ? step.goTo : ('node' in step ? step.node : step).name;
		for (const { from, index } of open) {
			const { main } = (connections[from] ??= { main: [[]] });
			(main[index] ??= []).push({ node: name, type: 'main', index: 0 });
		}
		open = 'goTo' in step ? [] : [{ from: name, index: 'node' in step ? step.onward : 0 }];
		if (!('node' in step)) continue;
		const ends = connect(step.side, [{ from: name, index: 1 - step.onward }], connections);
		if (step.rejoins) open.push(...ends);
	}
	return open;
}

function stickyNote(content: string): Placed {
	const lines = content.split('\n').reduce((sum, line) => sum + Math.ceil(line.length / 110), 0);
	const height = 96 + lines * 32;
	return {
		name: 'Note',
		type: 'n8n-nodes-base.stickyNote',
		typeVersion: 1,
		position: [0, -height - 144],
		parameters: { content, height, width: 860 },
	};
}

export function workflowOf({ name, note, paths, pinData }: Example): Workflow {
	const nodes: Placed[] = [];
	const connections: IConnections = {};
	for (const path of paths) {
		const placed: Placed[] = [];
		place(path, 0, 0, placed);
		nodes.push(...wrapped(placed, below(nodes)));
		connect(path, [], connections);
	}
	nodes.push(stickyNote(note));
	return { name, nodes, connections, settings: { executionOrder: 'v1' }, pinData };
}
