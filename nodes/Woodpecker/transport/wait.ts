import { sleep } from 'n8n-workflow';

const SLICE_MS = 100;

/** Ends early once `isOver`. It sleeps in slices because n8n 1.x's `sleep` takes no signal. */
export async function wait(ms: number, isOver: () => boolean): Promise<void> {
	const end = Date.now() + ms;
	for (let left = ms; left > 0 && !isOver(); left = end - Date.now()) {
		await sleep(Math.min(SLICE_MS, left));
	}
}
