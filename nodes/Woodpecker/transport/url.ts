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

const LOCAL_NAME = /^[^.:]+$|\.(?:localhost|local|localdomain|internal|lan|home\.arpa)$/;
const LOCAL_IPV4 =
	/^(?:0|10|127|169\.254|192\.168|172\.(?:1[6-9]|2\d|3[01])|100\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7]))(?:\.\d+)+$/;
// Unspecified, loopback, mapped IPv4, unique local and link-local.
const LOCAL_IPV6 = /^\[(?:::|f[cd][\da-f]{2}:|fe[89ab][\da-f]:)/;

/** Whether a URL is on this machine or a private network, judged without resolving its name. */
export function isLocalAddress(url: string): boolean {
	const host = new URL(url).hostname.replace(/\.$/, '');
	return [LOCAL_NAME, LOCAL_IPV4, LOCAL_IPV6].some((pattern) => pattern.test(host));
}
