// What Woodpecker answers to most edits is undocumented, so the campaign itself is believed.
import type { IDataObject } from 'n8n-workflow';

import { fieldOf, isRecord } from '../base/values';

/** Whether the campaign, as read before and after an edit, shows that it had no effect. */
export type WasIgnored = (before: IDataObject, after: IDataObject) => boolean;

/** Without what Woodpecker may write in its own way: markup, spacing, a list's order, empty values. */
function comparable(value: unknown): string {
	if (Array.isArray(value)) return value.map(comparable).sort().join();
	if (isRecord(value)) {
		const fields = Object.entries(value).map(([key, one]) => [key, comparable(one)]);
		return comparable(fields.flatMap(([key, text]) => (text ? key + text : [])));
	}
	const text = typeof value === 'string' ? value : JSON.stringify(value ?? undefined);
	return (text ?? '').replace(/<[^<>]*>|&#?\w+;|["'\s]/g, '');
}

/** Whether a field that was sent with a new value still holds its old one. */
export function keepsOldValue(sent: unknown, before: unknown, after: unknown): boolean {
	return Object.entries(isRecord(sent) ? sent : {}).some(([key, value]) => {
		const [old, now] = [before, after].map((read) => fieldOf(read, key));
		if (now === undefined) return false;
		return comparable(now) === comparable(old) && comparable(now) !== comparable(value);
	});
}
