import { raise, toProblem, type Problem } from './problem';

/** Works its value out on first use, and keeps that, or the failure. */
export function lazily<Value>(make: () => Value): () => Value {
	let outcome: { value: Value } | { problem: Problem } | undefined;
	return () => {
		try {
			outcome ??= { value: make() };
		} catch (error) {
			outcome = { problem: toProblem(error) };
		}
		return 'value' in outcome ? outcome.value : raise(outcome.problem);
	};
}

/** A list whose entries are made only as they are read, so that the reader can pause in between. */
export interface LazyList<Value> extends Iterable<Value> {
	length: number;
}

export function mapLazily<Value, Next>(
	values: LazyList<Value>,
	step: (value: Value) => Next,
): LazyList<Next> {
	return {
		length: values.length,
		*[Symbol.iterator]() {
			for (const value of values) yield step(value);
		},
	};
}
