import { sortedLastIndexBy } from 'lodash';

import { getOrCreate } from '../base/collections';
import type { Row } from './row';

/** What decides which request a row may join. */
export interface Placement {
	/** Rows can share a request only if this is equal: the same address and settings. */
	target: string;
	/** The thing that the row changes. No request holds one twice, and its rows keep their order. */
	key: string;
	/** What the row sets it to. Rows that follow each other with the same content are sent once. */
	content?: string;
	/** The most entries that a request holding this row may have. */
	capacity: number;
	/** Whether requests to this target need keep their order only where they share a key. */
	overlaps?: boolean;
}

/** One entry of a request, and the rows that it stands for. */
export type BatchEntry<Value> = Placement & { rows: Array<Row<Value>>; batch: Batch<Value> };

export interface Batch<Value> {
	order: number;
	capacity: number;
	entries: Array<BatchEntry<Value>>;
	/** The earlier batches that go to the same target, or change one of the same things. */
	after: Set<Batch<Value>>;
}

/** Packs rows into few requests. Sent in order, they end as the rows would, sent one by one. */
export class Packer<Value> {
	readonly batches: Array<Batch<Value>> = [];
	private readonly withRoom = new Map<string, Array<Batch<Value>>>();
	private readonly latestOfTarget = new Map<string, Batch<Value>>();
	private readonly latestOfKey = new Map<string, BatchEntry<Value>>();

	add(row: Row<Value>, placement: Placement, sentOnce = false): void {
		const { target, key, content, capacity } = placement;
		const previous = this.latestOfKey.get(key);
		const isSame = previous?.target === target && previous.content === content;
		if (previous && (isSame || sentOnce)) return void previous.rows.push(row);
		const open = getOrCreate(this.withRoom, target, () => []);
		let position = previous ? sortedLastIndexBy(open, previous.batch, 'order') : 0;
		while (position < open.length && open[position].entries.length >= capacity) position++;
		const batch = (open[position] ??= this.newBatch(placement));
		const entry = { target, key, content, capacity, rows: [row], batch };
		if (previous) batch.after.add(previous.batch);
		batch.capacity = Math.min(batch.capacity, capacity);
		if (batch.entries.push(entry) >= batch.capacity) open.splice(position, 1);
		this.latestOfKey.set(key, entry);
	}

	private newBatch({ target, overlaps }: Placement): Batch<Value> {
		const after = new Set([this.latestOfTarget.get(target) ?? []].flat());
		const batch = { order: this.batches.length, capacity: Infinity, entries: [], after };
		if (!overlaps) this.latestOfTarget.set(target, batch);
		this.batches.push(batch);
		return batch;
	}
}
