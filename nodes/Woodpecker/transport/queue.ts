import { sleep } from 'n8n-workflow';

/** Lets a changing number of tasks run at once, first come, first served. */
export class Queue {
	running = 0;
	private isExclusive = false;
	private readonly waiting: Array<{ alone: boolean; start: () => void }> = [];

	constructor(private readonly width: () => number) {}

	async run<Result>(task: () => Promise<Result>, alone = false): Promise<Result> {
		await new Promise<void>((start) => {
			if (this.waiting.push({ alone, start }) === 1) this.admit();
		});
		try {
			return await task();
		} finally {
			this.running--;
			this.isExclusive = false;
			// A turn of the event loop later, so that whoever gets this result can still stop the rest.
			if (this.waiting.length) void sleep(0).then(() => this.admit());
		}
	}

	private admit(): void {
		for (let next = this.waiting[0]; next; next = this.waiting[0]) {
			if (this.isExclusive || this.running >= (next.alone ? 1 : this.width())) return;
			this.waiting.shift();
			this.running++;
			this.isExclusive = next.alone;
			next.start();
		}
	}
}
