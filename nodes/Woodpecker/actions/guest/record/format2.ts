// Format 2 of the changes: JSON for the details, and a few characters for each update.
import { z } from 'zod';

import { getOrCreate } from '../../../base/collections';
import { DAY_MS } from '../../../values/date';
import { isDay } from '../shared/requestedChange';
import {
	decodeJson,
	encodeJson,
	HASH_LENGTH,
	hashOfEmail,
	STAGES,
	storedId,
	storedPermissions,
	storedRecipient,
	type RecordedChange,
	type RecordedRun,
	type RecordedUpdate,
} from './recordedRun';

// The encoded JSON has only Z0, Z1 and Z2.
const SEPARATOR = 'Z3';
const NUMBER = '[0-9a-z]{1,11}';
const UPDATE = new RegExp(
	`(?:C(?<client>${NUMBER}))?(?:K(?<kind>${NUMBER}))?G(?<guest>[0-9a-z]{1,15})(?:D(?<day>${NUMBER})|T(?<second>${NUMBER}))?`,
	'gy',
);

const stage = z.enum(STAGES);
const optionalText = z.string().optional();

const details = z.object({
	madeAt: z.number().int().positive(),
	timeZone: z.string(),
	isRefused: z.boolean().default(false),
	kinds: z.array(z.object({ stage, from: storedPermissions.optional(), to: storedPermissions })),
	emails: z.array(z.string().nullable()).default([]),
	invitations: z
		.array(
			z.object({
				stage,
				companyId: storedId,
				companyName: z.string(),
				email: storedRecipient,
				name: z.string(),
				to: storedPermissions,
				until: optionalText,
			}),
		)
		.default([]),
	failures: z
		.array(
			z.object({
				row: optionalText,
				company: optionalText,
				email: optionalText,
				error: z.string(),
			}),
		)
		.default([]),
});
type Details = z.output<typeof details>;

function packUntil(until: string | undefined): string {
	if (!until) return '';
	// An end before 1970 has passed as surely as one on its first day.
	const time = Math.max(Date.parse(until), 0);
	return isDay(until)
		? `D${(time / DAY_MS).toString(36)}`
		: `T${Math.floor(time / 1000).toString(36)}`;
}

function unpackUntil(day: string | undefined, second: string | undefined): string | undefined {
	if (day) return new Date(parseInt(day, 36) * DAY_MS).toISOString().slice(0, 10);
	return second && new Date(parseInt(second, 36) * 1000).toISOString();
}

/** The client and the kind of change are written only where they differ from the update before. */
function packUpdates(updates: RecordedUpdate[]): { packed: string; kinds: object[] } {
	const kinds = new Map<string, { index: number; kind: object }>();
	let packed = '';
	let previous = { companyId: 0, index: 0 };
	for (const { stage, companyId, id, email = '', from, to, until } of updates) {
		const kind = { stage, from: from?.join(), to: to.join() };
		const { index } = getOrCreate(kinds, JSON.stringify(kind), () => ({ index: kinds.size, kind }));
		if (companyId !== previous.companyId) packed += `C${companyId.toString(36)}`;
		if (index !== previous.index) packed += `K${index.toString(36)}`;
		packed += `G${id.toString(36)}${from ? hashOfEmail(email) : ''}${packUntil(until)}`;
		previous = { companyId, index };
	}
	return { packed, kinds: Array.from(kinds.values(), ({ kind }) => kind) };
}

function unpackUpdates(packed: string, { kinds, emails }: Details): RecordedUpdate[] {
	const updates: RecordedUpdate[] = [];
	let companyId = 0;
	let index = 0;
	let length = 0;
	for (const match of packed.matchAll(UPDATE)) {
		const { client, kind, guest, day, second } = match.groups ?? {};
		if (client) companyId = parseInt(client, 36);
		if (kind) index = parseInt(kind, 36);
		const { stage, from, to } = kinds[index];
		updates.push({
			kind: 'update',
			stage,
			companyId: storedId.parse(companyId),
			id: storedId.parse(parseInt(from ? guest.slice(0, -HASH_LENGTH) : guest, 36)),
			email: emails[updates.length] ?? undefined,
			emailHash: from && guest.slice(-HASH_LENGTH),
			from,
			to,
			until: unpackUntil(day, second),
		});
		length += match[0].length;
	}
	z.literal(packed.length).parse(length);
	return updates;
}

function unlessEmpty<Entry>(list: Entry[]): Entry[] | undefined {
	return list.length ? list : undefined;
}

export function writeFormat2(run: Required<RecordedRun>, withEmails: boolean): string {
	const updates = run.changes.filter((change) => change.kind === 'update');
	const invitations = run.changes
		.filter((change) => change.kind === 'invitation')
		.map(({ stage, companyId, companyName, email, name, to, until }) => {
			return { stage, companyId, companyName, email, name, to: to.join(), until };
		});
	const { packed, kinds } = packUpdates(updates);
	const json = encodeJson({
		madeAt: Math.floor(run.madeAt / 1000),
		timeZone: run.timeZone,
		isRefused: run.isRefused || undefined,
		kinds,
		emails: withEmails ? updates.map(({ email }) => email) : undefined,
		invitations: unlessEmpty(invitations),
		failures: unlessEmpty(run.failures),
	});
	return json + SEPARATOR + packed;
}

export function readFormat2(body: string): RecordedRun {
	const [json, packed] = z.tuple([z.string(), z.string()]).parse(body.split(SEPARATOR));
	const stored = details.parse(decodeJson(json));
	const { madeAt, timeZone, isRefused, failures } = stored;
	const invitations = stored.invitations.map((one): RecordedChange => ({
		kind: 'invitation',
		...one,
	}));
	const changes = [...unpackUpdates(packed, stored), ...invitations];
	return { madeAt: madeAt * 1000, timeZone, isRefused, failures, changes };
}
