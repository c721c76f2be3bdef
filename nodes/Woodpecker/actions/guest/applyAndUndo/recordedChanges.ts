// What an earlier run changed, or would have, from its text or its output.
import { getOrCreate } from '../../../base/maps';
import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { fold } from '../../../base/text';
import { fieldOf, isRecord, textOf } from '../../../base/values';
import type { Cells } from '../../../input/tables/columns';
import { parseRecipient } from '../../../input/values/email';
import { checkTextSize, parseJson } from '../../../input/values/json';
import { asFlag, parseId } from '../../../input/values/scalars';
import { rowsInText } from '../record/changesText';
import { parsePermissions, permissionsKey } from '../shared/permissions';

export interface RecordedChange {
	/** The input item that it came with. */
	item: number;
	companyId: number;
	isPreview: boolean;
	isRefused: boolean;
	/** Absent for an invitation. */
	id?: number;
	email?: string;
	name?: string;
	/** Absent for an invitation and a trusted ID. */
	from?: string[];
	to: string[];
}

const WITHOUT_CHANGE = ['unchanged', 'skipped', 'not_invited'];
const UPDATES = ['updated', 'would_update'];
const INVITATIONS = ['invited', 'would_invite'];

function notChanges(value: unknown): Problem {
	const isOldSummary = fieldOf(value, 'counts') !== undefined;
	return new Problem(
		'The input is not the changes of a guest operation',
		isOldSummary
			? "This summary is from a release that did not record changes. Use the run's rows, if you have them."
			: `It is ${show(value)}. Give the text under "changes" in a summary, or the output of the run.`,
	);
}

/** The output rows in a text, in JSON, in a summary or in a list of these. */
function rowsIn(value: unknown): Cells[] {
	if (Array.isArray(value)) return value.flatMap(rowsIn);
	if (typeof value === 'string') {
		checkTextSize(value, 'Changes');
		if (/^\s*(?:```(?:json)?\s*)?[[{]/.test(value)) return rowsIn(parseJson(value, 'Changes'));
		return rowsInText(value) ?? raise(notChanges(value));
	}
	if (!isRecord(value)) throw notChanges(value);
	if ('error' in value) return rowsInText(textOf(value.error)) ?? [];
	if (
		[...UPDATES, ...INVITATIONS, ...WITHOUT_CHANGE].includes(textOf(value.status)) &&
		'company_id' in value
	)
		return [value];
	return rowsIn(value.changes ?? value.json ?? raise(notChanges(value)));
}

/** A table may have emptied the cell of an empty list, or of a full one. */
function parseHeld(value: unknown): string[] {
	return parsePermissions(value === '' ? undefined : value, true);
}

function changeOf(row: Cells, item: number): RecordedChange {
	const status = textOf(row.status);
	const shared = {
		item,
		companyId: parseId(row.company_id, 'company_id'),
		isPreview: status.startsWith('would_'),
		isRefused: !!asFlag(row.would_be_refused),
		email: textOf(row.email) || undefined,
	};
	if (INVITATIONS.includes(status))
		return {
			...shared,
			email: parseRecipient(row.email, 'email'),
			name: textOf(row.name),
			to: parseHeld(row.requested_permissions),
		};
	const from =
		(row.previous_permissions ?? null) === null ? undefined : parseHeld(row.previous_permissions);
	return { ...shared, id: parseId(row.id, 'id'), from, to: parseHeld(row.permissions) };
}

/** One change for each person, from what they held first to what they hold last. `values` are by item. */
export function recordedChanges(values: Map<number, unknown>): RecordedChange[] {
	const net = new Map<string, RecordedChange>();
	for (const [item, value] of values) {
		for (const row of rowsIn(value).filter(
			({ status }) => !WITHOUT_CHANGE.includes(textOf(status)),
		)) {
			const change = changeOf(row, item);
			const key = [
				change.isPreview,
				change.companyId,
				change.id ?? fold(textOf(change.email)),
			].join();
			const first = getOrCreate(net, key, () => change);
			if (change.id) first.to = change.to;
		}
	}
	return [...net.values()].filter(
		({ from, to }) => !from || permissionsKey(from) !== permissionsKey(to),
	);
}
