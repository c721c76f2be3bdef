import { raise } from '../base/problem';
import { unexpectedAnswer } from './apiProblem';

/** How many values as long as this one fit into a comma list. A whole URL may have 4,100 characters. */
export function rowsPerUrl(value: string): number {
	return Math.max(
		Math.floor(3600 / encodeURIComponent(`${value},`).replace(/[!'()*]/g, '%00').length),
		1,
	);
}

/** Text as one part of a path. Dots alone would still lead elsewhere. */
export function pathSegment(text: string): string {
	return /^\.*$/.test(text) ? raise(unexpectedAnswer('an ID')) : encodeURIComponent(text);
}
