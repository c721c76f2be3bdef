import { fold } from '../base/text';

const LONGEST_COMPARED = 254;

/** Levenshtein distance, or Infinity once it is sure to pass `most`. */
function distance(a: string, b: string, most: number): number {
	if (Math.abs(a.length - b.length) > most) return Infinity;
	let above = Array.from({ length: b.length + 1 }, (_, column) => column);
	for (let row = 0; row < a.length; row++) {
		const current = [row + 1];
		for (let column = 0; column < b.length; column++) {
			const replacing = above[column] + (a[row] === b[column] ? 0 : 1);
			current.push(Math.min(replacing, above[column + 1] + 1, current[column] + 1));
		}
		if (Math.min(...current) > most) return Infinity;
		above = current;
	}
	return above[b.length] > most ? Infinity : above[b.length];
}

/** The candidate that `text` is most likely a slip for, or a part of. Only ever a suggestion. */
export function closest(text: string, candidates: string[]): string | undefined {
	if (text.length > LONGEST_COMPARED) return undefined;
	const sought = fold(text);
	let best: string | undefined;
	let most = Math.max(2, Math.floor(sought.length / 4));
	for (const candidate of candidates) {
		const edits = distance(sought, fold(candidate), most);
		if (edits <= most) [best, most] = [candidate, edits - 1];
	}
	const overlaps = (other: string): boolean =>
		other.length > 2 && (other.includes(sought) || sought.includes(other));
	return best ?? candidates.find((candidate) => overlaps(fold(candidate)));
}
