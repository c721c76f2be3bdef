// The one rule of a credential that is set to Read Only.

import { isBlank } from '../base/values';
import { asFlag } from '../values/scalars';
import { ApiProblem } from './apiProblem';

// Ordering a report changes nothing, and a trigger has to be able to leave.
const HARMLESS_POST = /^\/v2\/reports\/[a-z_]+$|^\/v1\/webhooks\/unsubscribe$/;
// Both of these lists hold clients' API keys, which can write.
const LISTS_KEYS = /api_keys|\/v1\b.*\/agency/i;

/** An expression that gives neither yes nor no leaves it on. */
export function isReadOnly(stored: unknown): boolean {
	return !isBlank(stored) && asFlag(stored) !== false;
}

/** `path` is the one below the base URL, or else the whole address. */
export function readOnlyAllows(method: string, path: string): boolean {
	if (method !== 'GET') return method === 'POST' && HARMLESS_POST.test(path);
	return !LISTS_KEYS.test(path.replace(/%[0-7][\da-f]/gi, decodeURIComponent));
}

export function refusedAsReadOnly(): ApiProblem {
	return new ApiProblem("The credential is set to 'Read Only', so the request was not sent", '', {
		nodeAdvice: "To change anything, or to read API keys, turn off 'Read Only' in the credential.",
	});
}
