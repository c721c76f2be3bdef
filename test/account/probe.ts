import '../support/engineSettings';

import { Connection } from '../../nodes/Woodpecker/transport/connection';
import { outcomeOf, startWorkflow } from '../support/engine';
import { chain } from '../support/workflows';

export type Finding = { verdict: 'confirmed' | 'contradicted' | 'not checked'; detail: string };

export const judge = (holds: boolean, detail: string): Finding => ({
	verdict: holds ? 'confirmed' : 'contradicted',
	detail,
});
export const notChecked = (detail: string): Finding => ({ verdict: 'not checked', detail });

/** Ends a check that the account gives nothing to work with. Its text is printed. */
export class CannotCheck extends Error {}

export function needed<Value>(value: Value | undefined, what: string): Value {
	if (!value) throw new CannotCheck(`the account has no ${what}`);
	return value;
}

/** Only headlines are printed: the node keeps outside text, such as names, in descriptions. */
export const headlineOf = (error) =>
	`${error.message.replace(/ \[item \d+]/, '')}${error.httpCode ? ` (${error.httpCode})` : ''}`;

/** Runs the real node on an account, and keeps what went over the wire. */
export class Probe {
	readonly roundTripsMs: number[] = [];

	constructor(private readonly credential) {}

	/** Gives the node's rows or its error, and Woodpecker's answers. */
	async attempt(parameters) {
		const answers = [];
		const { attempt } = Connection.prototype;
		const { roundTripsMs } = this;
		Connection.prototype.attempt = async function (...args) {
			const began = performance.now();
			const answer = await attempt.apply(this, args);
			if (answer.status) roundTripsMs.push(performance.now() - began);
			answers.push(answer);
			return answer;
		};
		try {
			// One at a time, so that no time spent in Woodpecker's queue counts as distance.
			const credential = { ...this.credential, requestsAtOnce: 1 };
			const { rows, error } = outcomeOf(await startWorkflow(chain({ parameters }), credential));
			return { rows: error ? [] : rows, error, answers };
		} finally {
			Connection.prototype.attempt = attempt;
		}
	}

	async run(resource: string, operation: string, parameters = {}) {
		const outcome = await this.attempt({ resource, operation, ...parameters });
		if (outcome.error)
			throw new CannotCheck(`a request that it needs failed: ${headlineOf(outcome.error)}`);
		return outcome;
	}

	async rows(resource: string, operation: string, parameters = {}) {
		return (await this.run(resource, operation, parameters)).rows;
	}
}

const lacking = (row, keys: string[]) => keys.filter((key) => row?.[key] === undefined);

export function hasKeys(row, keys: string[], what: string) {
	const absent = lacking(row, keys);
	return judge(
		!absent.length,
		absent.length ? `${what} lacks ${absent.join(', ')}` : `${what} has them`,
	);
}

/** Contradicted by a 400 or an unreadable answer, and left open by any other failure. */
export async function isAccepted(probe: Probe, parameters) {
	const { error, answers } = await probe.attempt(parameters);
	if (!error) return judge(true, 'Woodpecker accepted it');
	const isAtFault =
		error.httpCode === '400' ||
		(answers.at(-1)?.status === 200 && error.message.includes('cannot read'));
	return isAtFault ? judge(false, headlineOf(error)) : notChecked(headlineOf(error));
}
