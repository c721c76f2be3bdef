// The one rule of a credential that is set to Read Only.

import { isBlank } from '../base/values';
import { asFlag } from '../values/scalars';
import { ApiProblem } from './apiProblem';

// Ordering a report changes nothing, and a trigger has to be able to leave.
const HARMLESS_POST = /^\/v2\/reports\/[a-z_]+$|^\/v1\/webhooks\/unsubscribe$/;

/** An expression that gives neither yes nor no leaves it on. */
export function isReadOnly(stored: unknown): boolean {
	return !isBlank(stored) && asFlag(stored) !== false;
}

/** `path` is the one below the base URL. */
export function readOnlyAllows(method: string, path: string): boolean {
	return method === 'GET' || (method === 'POST' && HARMLESS_POST.test(path));
}

export function refusedAsReadOnly(): ApiProblem {
	return new ApiProblem("The credential is set to 'Read Only', so this change was not sent", '', {
		nodeAdvice: "To allow changes, turn off 'Read Only' in the Woodpecker credential.",
	});
}
