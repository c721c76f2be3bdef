import type { IDataObject } from 'n8n-workflow';

import { raise } from '../base/problem';
import { fieldOf, isRecord, objectOf } from '../base/values';
import { unconfirmed } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import type { Advice, ApiRequest } from '../transport/request';
import { pathSegment } from '../transport/url';
import { asPositiveInteger } from '../values/scalars';
import { campaignBody, type CampaignFields } from './campaignBody';
import { campaignKey, campaignPath, type CampaignAddress } from './campaigns';
import {
	deliveryTime,
	idOf,
	stepsOf,
	versionBody,
	versionsOf,
	type Schedule,
	type StepContent,
} from './campaignSteps';

// What Woodpecker answers to most edits is undocumented, so the campaign itself is believed.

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
function keepsOldValue(sent: unknown, before: unknown, after: unknown): boolean {
	return Object.entries(isRecord(sent) ? sent : {}).some(([key, value]) => {
		const [old, now] = [before, after].map((read) => fieldOf(read, key));
		if (now === undefined) return false;
		return comparable(now) === comparable(old) && comparable(now) !== comparable(value);
	});
}

export const EDITABLE_STATUSES = ['DRAFT', 'EDITED'];

interface StepAddress extends CampaignAddress {
	stepId: string;
}

const REFUSED: Advice = [
	'Woodpecker does not allow this change to the campaign',
	'A step that has processed prospects cannot be deleted or followed by a new one, and a campaign in a workflow cannot be deleted.',
];

async function change(
	client: Client,
	address: CampaignAddress,
	path: string,
	request: Pick<ApiRequest, 'method' | 'body' | 'advice'>,
): Promise<void> {
	await client.send({
		advice: { 409: REFUSED },
		...request,
		path: campaignPath(address) + path,
		clientId: address.clientId,
		// A second POST would add again, and a second DELETE would report what it did as not found.
		repeatable: ['PATCH', 'PUT'].includes(request.method),
	});
}

function stepIn(campaign: IDataObject, { stepId }: StepAddress): IDataObject | undefined {
	return stepsOf(campaign).find((step) => idOf(step) === stepId);
}

export function stepKey(step: StepAddress): string {
	return `${campaignKey(step)}/${step.stepId}`;
}

function stepPath({ stepId }: StepAddress): string {
	return `/steps/${pathSegment(stepId)}`;
}

export async function postCampaign(
	client: Client,
	clientId: number | undefined,
	body: IDataObject,
): Promise<IDataObject> {
	const response = await client.send({
		method: 'POST',
		path: '/v2/campaigns',
		body,
		clientId,
		repeatable: false,
	});
	const created = objectOf(response.body);
	return asPositiveInteger(created.id) ? created : raise(unconfirmed('a new campaign'));
}

export async function patchCampaign(
	client: Client,
	address: CampaignAddress,
	fields: CampaignFields,
): Promise<WasIgnored> {
	const body = campaignBody(fields);
	const { settings, ...ownFields } = body;
	await change(client, address, '', { method: 'PATCH', body });
	return (before, after) =>
		keepsOldValue(ownFields, before, after) ||
		keepsOldValue(settings, before.settings, after.settings);
}

export async function removeCampaign(client: Client, address: CampaignAddress): Promise<void> {
	await change(client, address, '', { method: 'DELETE' });
}

/** Null turns Bounce Shield off. */
export async function setBounceShield(
	client: Client,
	address: CampaignAddress,
	percent: number | null,
): Promise<void> {
	await change(client, address, '/bounce_shield/threshold', {
		...(percent === null
			? { method: 'DELETE' }
			: { method: 'PUT', body: { bounce_rate_threshold: percent } }),
		advice: {
			409: [
				REFUSED[0],
				"If it is because of the campaign's status, also set another field, such as its name, and add the option 'Make Editable'.",
			],
		},
	});
}

export async function postStep(
	client: Client,
	parent: StepAddress,
	step: IDataObject,
): Promise<WasIgnored> {
	await change(client, parent, '/steps', {
		method: 'POST',
		body: { parent_id: parent.stepId, step },
	});
	return (before, after) => stepsOf(after).length <= stepsOf(before).length;
}

export async function patchSchedule(
	client: Client,
	step: StepAddress,
	schedule: Schedule,
): Promise<WasIgnored> {
	const body = { delivery_time: deliveryTime(schedule) };
	await change(client, step, stepPath(step), { method: 'PATCH', body });
	return (before, after) => keepsOldValue(body, stepIn(before, step), stepIn(after, step));
}

export async function patchVersion(
	client: Client,
	step: StepAddress,
	versionId: string,
	content: StepContent,
): Promise<WasIgnored> {
	const body = versionBody(content);
	const path = `${stepPath(step)}/versions/${pathSegment(versionId)}`;
	const versionIn = (campaign: IDataObject): unknown =>
		versionsOf(stepIn(campaign, step) ?? {}).find((version) => idOf(version) === versionId);
	await change(client, step, path, { method: 'PATCH', body });
	return (before, after) => keepsOldValue(body, versionIn(before), versionIn(after));
}

export async function removeStep(client: Client, step: StepAddress): Promise<WasIgnored> {
	await change(client, step, stepPath(step), { method: 'DELETE' });
	return (_, after) => !!stepIn(after, step);
}
