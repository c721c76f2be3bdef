import { raise, toProblem, type Problem } from './problem';

/** The map's value for `key`, made on first use. */
export function getOrCreate<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
	if (!map.has(key)) map.set(key, make());
	return map.get(key) as Value;
}

/** Unlike lodash's, it keeps the order of keys that are numbers, such as IDs. */
export function groupBy<Key, Value>(
	values: Value[],
	keyOf: (value: Value) => Key,
): Map<Key, Value[]> {
	const groups = new Map<Key, Value[]>();
	for (const value of values) {
		const key = keyOf(value);
		const group = groups.get(key);
		// Most groups have one value, and a list that was pushed to keeps room for many.
		if (group) group.push(value);
		else groups.set(key, [value]);
	}
	return groups;
}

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
