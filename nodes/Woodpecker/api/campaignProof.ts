// What Woodpecker answers to most edits is undocumented, so the campaign itself is believed.
import type { IDataObject } from 'n8n-workflow';

import { toProblem } from '../base/problem';
import { fieldOf, isRecord } from '../base/values';
import { ApiProblem } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { getCampaign, type CampaignAddress } from './campaigns';

/** Whether the campaign, as read before and after an edit, shows that it had no effect. */
export type Disproof = (before: IDataObject, after: IDataObject) => boolean;

/** Without what Woodpecker may write in its own way: markup, spacing, a list's order, empty values. */
function gistOf(value: unknown): string {
	if (Array.isArray(value)) return value.map(gistOf).sort().join();
	if (isRecord(value)) {
		const gists = Object.entries(value).map(([key, one]) => [key, gistOf(one)]);
		return gistOf(gists.flatMap(([key, gist]) => (gist ? key + gist : [])));
	}
	const text = typeof value === 'string' ? value : JSON.stringify(value ?? undefined);
	return (text ?? '').replace(/<[^<>]*>|&#?\w+;|["'\s]/g, '');
}

/** Whether a field that was sent with a new value still holds its old one. */
export function keepsOldValue(sent: unknown, before: unknown, after: unknown): boolean {
	return Object.entries(isRecord(sent) ? sent : {}).some(([key, value]) => {
		const [old, now] = [before, after].map((read) => fieldOf(read, key));
		if (now === undefined) return false;
		return gistOf(now) === gistOf(old) && gistOf(now) !== gistOf(value);
	});
}

function inDoubt(message: string, cause = ''): ApiProblem {
	return new ApiProblem(message, `${cause}Look in Woodpecker before you repeat it.`, {}, true);
}

/** Sends an edit and reads the campaign back. One that does not show counts as in doubt. */
export async function provenEdit(
	client: Client,
	address: CampaignAddress,
	send: () => Promise<void>,
	isDisproved: Disproof,
): Promise<void> {
	const before = await getCampaign(client, address);
	await send().finally(() => client.forgetReads());
	const after = await getCampaign(client, address).catch((error: unknown) => {
		const { message, description } = toProblem(error);
		throw inDoubt('The change was sent, but could not be verified', `${message}. ${description} `);
	});
	if (isDisproved(before, after)) {
		throw inDoubt('Woodpecker accepted the change, but does not show it');
	}
}
