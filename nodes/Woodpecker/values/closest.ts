import { sortedIndexBy } from 'lodash';
import { fold } from '../base/text';

const LONGEST_COMPARED = 254;

const NEIGHBOURS = 10;

/** Levenshtein distance, or Infinity once it is sure to pass `most`. */
export function distance(one: string, other: string, most: number): number {
	let [start, end] = [0, 0];
	const shorter = Math.min(one.length, other.length);
	while (start < shorter && one[start] === other[start]) start++;
	while (start + end < shorter && one.at(-1 - end) === other.at(-1 - end)) end++;
	const [a, b] = [one, other].map((text) => text.slice(start, text.length - end));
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

function mostSlipsIn({ length }: string): number {
	return Math.max(2, Math.floor(length / 4));
}

/** A shared domain would make any two short names look alike, so each half has to be close by itself. */
function mayBeOnePerson(sought: string, candidate: string): boolean {
	const [[name, domain], [otherName, otherDomain]] = [sought, candidate].map((one) =>
		one.split('@'),
	);
	if (domain === undefined || otherDomain === undefined) return true;
	const most = Math.min(mostSlipsIn(name), Math.floor(name.length / 2));
	return (
		distance(name, otherName, most) <= most &&
		(otherDomain.includes(domain) || distance(domain, otherDomain, mostSlipsIn(domain)) < Infinity)
	);
}

/** The candidate that `text` is most likely a slip for, or a part of. Only ever a suggestion. */
export function closest(text: string, labels: string[]): string | undefined {
	if (text.length > LONGEST_COMPARED) return undefined;
	const sought = fold(text);
	const candidates = labels.filter((label) => mayBeOnePerson(sought, fold(label)));
	let best: string | undefined;
	let most = mostSlipsIn(sought);
	for (const candidate of candidates) {
		const edits = distance(sought, fold(candidate), most);
		if (edits <= most) [best, most] = [candidate, edits - 1];
	}
	const overlaps = (other: string): boolean =>
		other.length > 2 && (other.includes(sought) || sought.includes(other));
	return best ?? candidates.find((candidate) => overlaps(fold(candidate)));
}

function reversed(text: string): string {
	return [...text].reverse().join('');
}

/**
 * Finds the few labels of a long list that are worth comparing with a misspelt one. A slip leaves
 * the start or the end intact, so they are its neighbours when the list is sorted from either side.
 */
export class SimilarLabels {
	private readonly orders: Array<Array<{ key: string; label: string }>>;

	constructor(labels: string[]) {
		this.orders = [fold, (label: string) => reversed(fold(label))].map((keyOf) =>
			labels
				.map((label) => ({ key: keyOf(label), label }))
				.sort((a, b) => (a.key < b.key ? -1 : 1)),
		);
	}

	near(text: string): string[] {
		const sought = fold(text.slice(0, LONGEST_COMPARED));
		const neighbours = [sought, reversed(sought)].flatMap((key, side) => {
			const at = sortedIndexBy(this.orders[side], { key, label: '' }, 'key');
			return this.orders[side].slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS);
		});
		return [...new Set(neighbours.map(({ label }) => label))];
	}
}
