/** In a sorted list, where the entries that `isReached` holds for begin. */
export function firstIndex<Entry>(sorted: Entry[], isReached: (entry: Entry) => boolean): number {
	let [low, high] = [0, sorted.length];
	while (low < high) {
		const middle = (low + high) >>> 1;
		if (isReached(sorted[middle])) high = middle;
		else low = middle + 1;
	}
	return low;
}
