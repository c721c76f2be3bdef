// Format 1 of the changes, which is still read but no longer written.
import { z } from 'zod';

import {
	decodeJson,
	storedId,
	storedPermissions,
	storedRecipient,
	type RecordedChange,
	type RecordedRun,
} from './recordedRun';

const UPDATED = 0;
const WOULD_UPDATE = 1;
const INVITED = 2;
const WOULD_INVITE = 3;

const update = z
	.tuple([
		z.union([z.literal(UPDATED), z.literal(WOULD_UPDATE)]),
		storedId,
		storedId,
		z.string(),
		z.string(),
		storedPermissions.nullable(),
		storedPermissions,
	])
	.transform(([status, companyId, id, email, , from, to]): RecordedChange => ({
		kind: 'update',
		stage: status === UPDATED ? 'made' : 'previewed',
		companyId,
		id,
		email: email || undefined,
		from: from ?? undefined,
		to,
	}));

const invitation = z
	.tuple([
		z.union([z.literal(INVITED), z.literal(WOULD_INVITE)]),
		storedId,
		z.literal(0),
		storedRecipient,
		z.string(),
		z.null(),
		storedPermissions,
	])
	.transform(([status, companyId, , email, name, , to]): RecordedChange => ({
		kind: 'invitation',
		stage: status === INVITED ? 'made' : 'previewed',
		companyId,
		email,
		name,
		to,
	}));

const run = z.object({ isRefused: z.boolean(), changes: z.array(z.union([update, invitation])) });

export function readFormat1(body: string): RecordedRun {
	return { ...run.parse(decodeJson(body)), failures: [] };
}
