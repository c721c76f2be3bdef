/** What a node that reads gives: what it found, an error in its place, or one empty item. */
export type Read<Found> = Array<Found | { id?: undefined; error?: string }>;

export function found<Found extends { id: number }>(items: Read<Found>): Found[] {
	return items.filter((item): item is Found => item.id !== undefined);
}

export function errorsIn(items: object[]): string[] {
	return items.flatMap((item) => ('error' in item ? [String(item.error)] : []));
}
