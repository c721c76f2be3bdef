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
