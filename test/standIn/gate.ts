const QUEUE_LENGTH = 6;

/** Woodpecker's limit: one request runs, six wait, and none waits for longer than 15 s. */
export class Gate {
	longestWaitMs = 15_000;
	private busy = false;
	private waiting: Array<() => void> = [];

	/** Resolves to false for a request that is dropped. */
	async enter() {
		if (!this.busy) return (this.busy = true);
		if (this.waiting.length >= QUEUE_LENGTH) return false;
		return new Promise<boolean>((resolve) => {
			const admit = () => {
				clearTimeout(timer);
				resolve(true);
			};
			const timer = setTimeout(() => {
				this.waiting = this.waiting.filter((other) => other !== admit);
				resolve(false);
			}, this.longestWaitMs);
			this.waiting.push(admit);
		});
	}

	leave() {
		const next = this.waiting.shift();
		if (next) next();
		else this.busy = false;
	}
}
