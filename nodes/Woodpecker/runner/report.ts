import type { IDataObject, INodeExecutionData } from 'n8n-workflow';

import { NoMatch, Problem } from '../base/problem';

const MOST_AFTERMATHS = 10;

export type Result = IDataObject | Problem;

/** A row's place in the output, which keeps input order whatever order rows are sent in. */
export interface Slot {
	readonly item: number;
	/** The same in every try of Retry On Fail. */
	readonly id: string;
	/** What a failure from here on leaves behind, for its error to say. */
	aftermath?: string;
	/** Which of its item's several rows this is. */
	readonly subject?: string;
	results?: Result[];
}

export function subjectNote({ subject }: Slot, problem: unknown): string {
	return subject && !(problem instanceof NoMatch) ? `This concerns ${subject}.` : '';
}

/**
 * `error` is the only key. With any other but `message`, n8n 1.x sends the item to the success
 * output, and `message` would overwrite an input column of that name.
 */
function errorJson(problem: Problem, slot: Slot): IDataObject {
	const sentences = [
		`${problem.message}.`,
		problem.description,
		subjectNote(slot, problem),
		slot.aftermath,
	];
	return { error: sentences.filter(Boolean).join(' ') };
}

export function toOutputItems(slot: Slot): INodeExecutionData[] {
	const results = slot.results ?? [
		new Problem('The node lost track of this row', 'Check in Woodpecker whether it was applied.'),
	];
	return results.map((result) => ({
		json: result instanceof Problem ? errorJson(result, slot) : result,
		pairedItem: { item: slot.item },
	}));
}

/** What an execution that stops leaves behind. The latest rows are those that it was working on. */
export function aftermathNote(slots: Slot[]): string {
	const notes = [...new Set(slots.flatMap(({ aftermath }) => aftermath ?? []))];
	const untold = notes.length - MOST_AFTERMATHS;
	return [
		...notes.slice(-MOST_AFTERMATHS),
		...(untold > 0 ? [`The like holds for ${untold} more.`] : []),
	].join(' ');
}
