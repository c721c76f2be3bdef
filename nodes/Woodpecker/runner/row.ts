import type { IDataObject, IExecuteFunctions, INode, IPairedItemData } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { Sharing } from '../transport/sharing';

/** A kind of change, in the words of an error that interrupts it. `done` is also its purpose. */
export interface Change {
	one: string;
	many: string;
	done: string;
	/** What running the node again would do to those that went through, unless that is simply safe. */
	ifRunAgain?: string;
	/** Whether it goes at most once for a key, even under Retry On Fail with an unknown outcome. */
	sentOnce?: boolean;
}

/** What became of one request for one row. */
export interface RequestResult<Value = unknown> {
	/** Absent for a request that only reads. */
	change?: Change;
	/** The thing that the request concerns, and the row as it was sent. */
	key: string;
	value: Value;
	/** A request is `accepted` until a read-back that it needs has shown it. */
	status: 'failed' | 'unknown' | 'accepted' | 'done' | 'withdrawn';
	/** Whether any try was taken or has an unknown outcome, even if a read-back has not shown it. */
	mayBeMade: boolean;
	answer?: unknown;
	/** The failure of this or an earlier try that may have made the change all the same. */
	doubt?: Problem;
	isReadBack?: boolean;
}

/** The answer for a row that is neither done nor failed, because it is no longer wanted. */
export const WITHDRAWN = Symbol('withdrawn');

export type Output = IDataObject | Problem;

/** Where a row comes from. */
export interface Origin {
	item: number;
	/** Tells the row from the others of its item, and is the same in every try. */
	part?: string | number;
	/** The same, for errors. */
	subject?: string;
	/** In place of the item's number, such as a file's line. */
	label?: string;
	/** Whether the item is about someone else, so that an error must not come with its columns. */
	isItemOfAnother?: boolean;
}

/** Whom a row is about, as far as is known, for an error to name. */
export type About = { company?: string; email?: string };

/** All that has become of one row. Retry On Fail hands it on to the next try. */
export class RowRecord {
	/** By each request's purpose. */
	readonly results = new Map<string, RequestResult>();
	output?: Output[];
	about: About = {};
	/** The client in whose account it acts. Only a given ID is known before its look-up. */
	client?: { id?: number; name?: string };
	/** All the input items that its output is for, if it is for more than its own. */
	sharedBy?: IPairedItemData[];

	constructor(readonly origin: Origin) {}

	/** The same in every try. */
	get id(): string {
		return `${this.origin.item}/${this.origin.part}`;
	}

	get failure(): Problem | undefined {
		return this.output?.find((output) => output instanceof Problem);
	}

	get mayHaveWritten(): boolean {
		return [...this.results.values()].some(({ change, mayBeMade }) => change && mayBeMade);
	}

	resultOf<Value>({ done }: Change): RequestResult<Value> | undefined {
		return this.results.get(done) as RequestResult<Value> | undefined;
	}
}

/** A row that has not failed so far, with what is known about it. */
export interface Row<Value> {
	readonly record: RowRecord;
	readonly value: Value;
}

export function wentThrough(result: RequestResult | undefined): boolean {
	return result?.status === 'accepted' || result?.status === 'done';
}

/** What all tries of one run of the node have done and read. */
export interface History {
	records: Map<string, RowRecord>;
	reads: Map<string, unknown>;
	sharing: Sharing;
	tries: number;
}

// Retry On Fail runs the whole node again. Each try is handed the same execution data, and a tool's
// tries the same input, while no other run has both.
const histories = new WeakMap<object, WeakMap<object, History>>();

export function historyOf(context: IExecuteFunctions): History | undefined {
	const firstItem = context.getInputData()[0]?.json;
	if (!context.getNode().retryOnFail || !firstItem) return undefined;
	const ofRun = histories.get(context.getExecuteData()) ?? new WeakMap<object, History>();
	const history = ofRun.get(firstItem) ?? {
		records: new Map(),
		reads: new Map(),
		sharing: new Sharing(),
		tries: 0,
	};
	history.tries++;
	histories.set(context.getExecuteData(), ofRun.set(firstItem, history));
	return history;
}

/** How long n8n may take to start the next try of a node that has failed, if it has one left. */
export function nextTryWithinMs(
	{ maxTries, waitBetweenTries }: INode,
	{ tries }: History,
): number | undefined {
	const mostTries = Math.min(5, Math.max(2, maxTries || 3));
	return tries < mostTries ? (waitBetweenTries || 1000) + 2000 : undefined;
}
