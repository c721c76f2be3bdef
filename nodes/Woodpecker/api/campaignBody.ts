import type { IDataObject } from 'n8n-workflow';

import { defined, isRecord, objectOf } from '../base/values';
import { chainOf, isLinkedIn, stepsOf, versionsOf } from './campaignSteps';

export interface CampaignSettings {
	timeZone?: string;
	dailyLimit?: number;
	prospectTimeZone?: boolean;
	gdprUnsubscribe?: boolean;
	listUnsubscribe?: boolean;
	pauseDomainOnReply?: boolean;
	catchAllMode?: string;
}

export interface CampaignFields {
	name?: string;
	mailboxIds?: number[];
	settings?: CampaignSettings;
}

const AN_ID = /(?:^|_)ids?$/;
// Woodpecker sets these itself, but for client_name, which our own rows add.
const READ_ONLY = ['status', 'bounce_shield_autopaused_at', 'version', 'client_name'];

/** Holds only what is given. */
export function campaignBody({ name, mailboxIds, settings = {} }: CampaignFields): IDataObject {
	const given = defined({
		timezone: settings.timeZone,
		daily_enroll: settings.dailyLimit,
		prospect_timezone: settings.prospectTimeZone,
		gdpr_unsubscribe: settings.gdprUnsubscribe,
		list_unsubscribe: settings.listUnsubscribe,
		auto_pause_prospect_from_domain: settings.pauseDomainOnReply,
		catch_all_verification_mode: settings.catchAllMode,
	});
	return defined({
		name,
		email_account_ids: mailboxIds,
		settings: Object.keys(given).length ? given : undefined,
	});
}

export function mailboxesIn(body: IDataObject): unknown {
	return body.email_account_ids;
}

/** A copy with no ID at any depth, but for those under the keys in `kept`. */
function withoutIds(object: IDataObject, kept: string[] = []): IDataObject {
	const strip = (value: unknown): unknown => {
		if (Array.isArray(value)) return value.map(strip);
		return isRecord(value) ? withoutIds(objectOf(value), kept) : value;
	};
	const entries = Object.entries(object)
		.filter(([key]) => kept.includes(key) || !(AN_ID.test(key) || READ_ONLY.includes(key)))
		.map(([key, value]) => [key, strip(value)]);
	return Object.fromEntries(entries) as IDataObject;
}

/** A user's own JSON for a campaign or a step, which may be one that they read from Woodpecker. */
export function asNew(body: IDataObject): IDataObject {
	return withoutIds(body, ['linkedin_account_id']);
}

/** The body that creates `source` anew, without its mailboxes. */
export function copyOf(source: IDataObject, linkedInAccountId: number | undefined): IDataObject {
	const steps = stepsOf(source).map((original) => {
		const step = withoutIds(original);
		const body = isLinkedIn(step)
			? { linkedin_account_id: linkedInAccountId }
			: {
					versions: versionsOf(step).map((version) => ({
						...version,
						subject: version.subject || null,
					})),
				};
		return { ...step, body: { ...objectOf(step.body), ...body } };
	});
	return {
		name: source.name,
		settings: withoutIds(objectOf(source.settings)),
		steps: chainOf(steps),
	};
}
