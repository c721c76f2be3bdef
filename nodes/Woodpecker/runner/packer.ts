import { once } from '../base/once';

/** What decides which request a row may join. */
export interface Placement {
	/** Rows can share a request only if this is equal: the same address and settings. */
	target: string;
	/** The thing that the row changes. No request holds one twice, and its rows keep their order. */
	key: string;
	/** What the row sets it to. Rows that follow each other with the same content are sent once. */
	content?: string;
	/** The most parcels that a request holding this row may have. */
	capacity: number;
}

/** One entry of a request, and the rows that it stands for. */
export interface Parcel<Row> {
	key: string;
	rows: Row[];
}

export interface Batch<Row> {
	order: number;
	target: string;
	capacity: number;
	parcels: Array<Parcel<Row>>;
	/** The earlier batches that change one of the same things. */
	after: Set<Batch<Row>>;
}

function firstAfter<Row>(batches: Array<Batch<Row>>, order: number): number {
	let [low, high] = [0, batches.length];
	while (low < high) {
		const middle = (low + high) >>> 1;
		if (batches[middle].order > order) high = middle;
		else low = middle + 1;
	}
	return low;
}

/** Packs rows into few requests. Sent in order, they end as the rows would, sent one by one. */
export class Packer<Row> {
	readonly batches: Array<Batch<Row>> = [];
	private readonly withRoom = new Map<string, Array<Batch<Row>>>();
	private readonly latest = new Map<
		string,
		{ batch: Batch<Row>; parcel: Parcel<Row>; content?: string }
	>();

	add(row: Row, { target, key, content, capacity }: Placement): void {
		const previous = this.latest.get(key);
		if (previous?.batch.target === target && previous.content === content) {
			previous.parcel.rows.push(row);
			return;
		}
		const open = once(this.withRoom, target, () => []);
		let position = firstAfter(open, previous?.batch.order ?? -1);
		while (position < open.length && open[position].parcels.length >= capacity) position++;
		if (position === open.length) {
			open.push({ order: this.batches.length, target, capacity, parcels: [], after: new Set() });
			this.batches.push(open[position]);
		}
		const batch = open[position];
		const parcel = { key, rows: [row] };
		if (previous) batch.after.add(previous.batch);
		batch.capacity = Math.min(batch.capacity, capacity);
		if (batch.parcels.push(parcel) >= batch.capacity) open.splice(position, 1);
		this.latest.set(key, { batch, parcel, content });
	}
}
