/**
 * Something the user can act on, in plain text. `message` says what happened and never holds
 * outside text; `description` gives the values and the cure.
 */
export class Problem extends Error {
	/** A description that is costly to word is given as a function, and worded when it is first read. */
	constructor(
		message: string,
		private words: string | (() => string),
		/** What only someone who can open the node can do about it. */
		readonly nodeAdvice = '',
		/** What to change in the sheet, if that is only the second-best cure. */
		readonly sheetCure = '',
	) {
		super(message);
	}

	get description(): string {
		const otherwise = this.sheetCure.replace(/^./, (first) => `Or ${first.toLowerCase()}`);
		return [this.opening, this.nodeAdvice, otherwise].filter(Boolean).join(' ');
	}

	/** The description, for someone who keeps the sheet and has never seen n8n. */
	get sheetAdvice(): string {
		return [this.opening, this.sheetCure].filter(Boolean).join(' ');
	}

	/** The same problem, of the same kind, with a sentence before its description. */
	after(sentence: string): this {
		const words = { value: `${sentence} ${this.opening}` };
		return Object.create(this, { words }) as this;
	}

	/** The description without its advice. */
	get opening(): string {
		if (typeof this.words !== 'string') this.words = this.words();
		return this.words;
	}
}

/** A field was blank. That is all that is wrong with a sheet's empty row. */
export class MissingValue extends Problem {}

/** A look-up found nothing. */
export class NoMatch extends Problem {}

/** Anything that was thrown, including n8n's own errors, whose description is HTML. */
export function toProblem(error: unknown): Problem {
	if (error instanceof Problem) return error;
	const { message, description } = Object(error) as { message?: unknown; description?: unknown };
	return new Problem(
		typeof message === 'string' ? message : 'The node stopped unexpectedly',
		typeof description === 'string' ? description.replace(/<\/?[a-z][^<>]*>/g, '') : '',
	);
}

/** `throw` as an expression. */
export function raise(problem: Problem): never {
	throw problem;
}
