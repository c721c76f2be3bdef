/**
 * Something the user can act on, in plain text. `message` says what happened and never holds
 * outside text; `description` gives the values and the cure.
 */
export class Problem extends Error {
	constructor(
		message: string,
		readonly description: string,
	) {
		super(message);
	}
}

/** Anything that was thrown, including n8n's own errors, whose description is HTML. */
export function toProblem(error: unknown): Problem {
	if (error instanceof Problem) return error;
	const { message, description } = Object(error) as { message?: unknown; description?: unknown };
	return new Problem(
		typeof message === 'string' ? message : 'The node stopped unexpectedly',
		typeof description === 'string' ? description.replace(/<\/?[a-z][^<>]*>/g, '') : '',
	);
}

export function plural(count: number, one: string, many = `${one}s`): string {
	return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}
