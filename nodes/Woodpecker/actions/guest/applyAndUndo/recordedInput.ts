// What earlier runs changed, or would have, from their texts or their output.
import { Problem } from '../../../base/problem';
import { sentences, shorten, trim } from '../../../base/text';
import { fieldOf, isBlank, isDate, isRecord, show, textOf } from '../../../base/values';
import { checkCount } from '../../../runner/entries';
import type { Cells } from '../../../table/columns';
import { momentIn, type Clock } from '../../../values/date';
import { parseRecipient } from '../../../values/email';
import { checkTextSize, parseJson } from '../../../values/json';
import { asFlag, parseId } from '../../../values/scalars';
import { parseUntil } from '../read/period';
import { CHANGES_PREFIX, runsInText, WHERE_IN_LOG } from '../record/changesText';
import {
	keyOfChange,
	netChanges,
	type RecordedChange,
	type RecordedRun,
} from '../record/recordedRun';
import { parsePermissions } from '../shared/permissions';
import type { Failure } from '../shared/requestedChange';

/** With the input item that it came with, and the time zone of its Until. */
export type InputChange = RecordedChange & { item: number; timeZone: string };

export interface RecordedInput {
	changes: InputChange[];
	failures: Array<{ item: number; failure: Failure }>;
	isRefused: boolean;
	/** Of the oldest run that says so. */
	madeAt?: number;
	/** Whether some change does not say when it was made. */
	lacksTime?: boolean;
}

const WITHOUT_CHANGE = ['unchanged', 'skipped', 'not_invited'];
const UPDATES = ['updated', 'would_update'];
const INVITATIONS = ['invited', 'would_invite'];
const MOMENT_IN_OUTPUT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;
const LONGEST_ERROR = 1000;
// Where n8n's log, error details and Error Trigger have an error's words. A node's stored fields may hold another run's text.
const WORDS_OF_ERROR = ['message', 'description', 'errorMessage', 'errorDescription'];

function notChanges(value: unknown): Problem {
	let description = `It is ${show(value)}. Give the text under "changes" in a summary, or the output of the run.`;
	if (fieldOf(value, 'counts') !== undefined)
		description =
			"This summary is from a release that did not record changes. Use the run's rows, if you have them.";
	else if (fieldOf(fieldOf(value, 'data'), 'approved') !== undefined)
		description = `It is only the answer to the approval. Drag "changes" from the dry run's summary into 'Changes'.`;
	return new Problem('The input is not the changes of a guest operation', description);
}

/** A table may have emptied the cell of an empty list, or of a full one. */
function parseHeld(value: unknown): string[] {
	return parsePermissions(value === '' ? undefined : value, true);
}

/** A sheet that stored the row may have written its Until in another way. */
function untilIn({ until }: Cells, clock: Clock): string | undefined {
	if (isBlank(until)) return undefined;
	const text = textOf(until);
	const isMoment = MOMENT_IN_OUTPUT.test(text) && !Number.isNaN(Date.parse(text));
	return isMoment ? text : parseUntil(until, { ...clock, ask: () => undefined }, false).text;
}

function timeOfRow({ previewed_at: time }: Cells, { timeZone }: Clock): number | undefined {
	return isDate(time) ? time.getTime() : momentIn(trim(textOf(time)), timeZone);
}

function changeInRow(row: Cells, clock: Clock): RecordedChange {
	const status = textOf(row.status);
	const stage = status.startsWith('would_') ? 'previewed' : 'made';
	const companyId = parseId(row.company_id, 'company_id');
	// Undo has no use for an Until, so it cannot fail on one.
	const until = stage === 'previewed' ? untilIn(row, clock) : undefined;
	if (INVITATIONS.includes(status)) {
		return {
			kind: 'invitation',
			stage,
			companyId,
			until,
			companyName:
				typeof row.company === 'number' ? String(row.company) : textOf(row.company) || undefined,
			email: parseRecipient(row.email, 'email'),
			name: textOf(row.name),
			to: parseHeld(row.requested_permissions),
		};
	}
	const previous = row.previous_permissions ?? null;
	return {
		kind: 'update',
		stage,
		companyId,
		until,
		id: parseId(row.id, 'id'),
		email: textOf(row.email) || undefined,
		from: previous === null ? undefined : parseHeld(previous),
		to: parseHeld(row.permissions),
	};
}

function wordsIn(error: unknown): string {
	if (!isRecord(error)) return textOf(error);
	return sentences(...WORDS_OF_ERROR.map((key) => textOf(error[key])));
}

/** A failed row's error is text, and the one that an error workflow gets is an object. */
function runsInError(error: unknown): RecordedRun[] {
	const text = wordsIn(error);
	const runs = runsInText(text);
	if (runs.length) return runs;
	if (text.includes(WHERE_IN_LOG)) {
		throw new Problem(
			'This error does not hold the changes',
			`They were too many for it, so their text is in n8n's log. ${WHERE_IN_LOG}`,
		);
	}
	return [{ changes: [], failures: [{ error: shorten(text, LONGEST_ERROR) }], isRefused: false }];
}

/** A text that is JSON, as its value. A line of the log may start with its time in brackets, and is none. */
function withoutJson(value: unknown): unknown {
	if (typeof value !== 'string') return value;
	checkTextSize(value, 'Changes');
	return /^\s*(?:```(?:json)?\s*)?(?:\{|\[\s*[[{"\]])/.test(value)
		? parseJson(value, 'Changes')
		: value;
}

/** The runs in a text, in JSON, in a summary, in output rows or in a list of these. */
function runsIn(given: unknown, clock: Clock): RecordedRun[] {
	const value = withoutJson(given);
	if (Array.isArray(value)) return value.flatMap((entry) => runsIn(entry, clock));
	if (typeof value === 'string') {
		const runs = runsInText(value);
		if (!runs.length) throw notChanges(value);
		return runs;
	}
	if (!isRecord(value)) throw notChanges(value);
	// A sheet that stores failed rows gives every other row an empty error.
	if (!isBlank(value.error)) return runsInError(value.error);
	const status = textOf(value.status);
	if (WITHOUT_CHANGE.includes(status) && ('company_id' in value || 'reason' in value)) return [];
	if ([...UPDATES, ...INVITATIONS].includes(status) && 'company_id' in value) {
		const isRefused = !!asFlag(value.would_be_refused);
		return [
			{
				changes: [changeInRow(value, clock)],
				failures: [],
				isRefused,
				madeAt: timeOfRow(value, clock),
			},
		];
	}
	if (wordsIn(value).includes(CHANGES_PREFIX)) return runsInError(value);
	const inner = value.changes ?? value.json ?? value.execution;
	if (inner === undefined) throw notChanges(value);
	return runsIn(inner, clock);
}

/** Whether a node's output has any of the changes with these keys. What cannot be read has none. */
export function hasChangesOf(output: unknown[], keys: Set<string>, clock: Clock): boolean {
	try {
		return output.some((item) =>
			runsIn(item, clock).some(({ changes }) =>
				changes.some((change) => keys.has(keyOfChange(change))),
			),
		);
	} catch {
		return false;
	}
}

/** `values` are by input item. */
export async function recordedInput(
	values: Map<number, unknown>,
	clock: Clock,
	pace: () => Promise<void>,
): Promise<RecordedInput> {
	const input: RecordedInput = { changes: [], failures: [], isRefused: false };
	function add(run: RecordedRun, item: number): void {
		const { madeAt, timeZone = clock.timeZone, changes, failures } = run;
		checkCount(
			input.changes.length + input.failures.length + changes.length + failures.length,
			'changes',
		);
		input.isRefused ||= run.isRefused;
		if (madeAt) input.madeAt = Math.min(madeAt, input.madeAt ?? Infinity);
		else input.lacksTime ||= changes.length > 0;
		for (const change of changes) input.changes.push({ ...change, item, timeZone });
		for (const failure of failures) input.failures.push({ item, failure });
	}

	checkCount(values.size, 'changes');
	for (const [item, value] of values) {
		const entries = [withoutJson(value)].flat();
		checkCount(entries.length, 'changes');
		for (const entry of entries) {
			await pace();
			for (const run of runsIn(entry, clock)) add(run, item);
		}
	}
	return { ...input, changes: netChanges(input.changes) };
}
