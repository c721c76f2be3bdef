// Woodpecker nests each step in the `followup` of the one before it, which also holds the wait
// between the two. Everything else in this package sees a plain list.
import type { IDataObject } from 'n8n-workflow';

import { NoMatch, Problem } from '../base/problem';
import { plural } from '../base/text';
import { defined, fieldOf, isRecord, objectOf, objectsIn, show, textOf } from '../base/values';
import { asPositiveInteger } from '../values/scalars';

export const DAYS = ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY'];

export type Schedule = { days: string[]; from: string; to: string };
export type Wait = { range: string; value: number };

export interface StepContent {
	/** Empty to stay in the thread of the email before. */
	subject?: string;
	message?: string;
	signature?: boolean;
	trackOpens?: boolean;
}

/** The steps after START, each without its `followup`. */
export function stepsOf(campaign: IDataObject): IDataObject[] {
	const steps: IDataObject[] = [];
	for (let next = fieldOf(campaign.steps, 'followup'); isRecord(next); next = next.followup) {
		steps.push(defined({ ...objectOf(next), followup: undefined }));
	}
	return steps;
}

export function chainOf(steps: IDataObject[]): IDataObject {
	const first = steps.reduceRight<IDataObject | null>(
		(followup, step) => ({ ...step, followup }),
		null,
	);
	return { type: 'START', followup: first };
}

export function idOf({ id }: IDataObject): string {
	return typeof id === 'number' ? String(id) : textOf(id);
}

export function isEmail(step: IDataObject): boolean {
	return step.type === 'EMAIL';
}

export function isLinkedIn(step: IDataObject): boolean {
	return step.type === 'LINKEDIN';
}

export function versionsOf(step: IDataObject): IDataObject[] {
	return objectsIn(fieldOf(step.body, 'versions'));
}

export function waitAfter(step: IDataObject | undefined): IDataObject | null {
	return step?.followup_after ? objectOf(step.followup_after) : null;
}

export function deliveryTime({ days, from, to }: Schedule): IDataObject {
	return Object.fromEntries(days.map((day) => [day, [{ from, to }]]));
}

export function versionBody({ subject, message, signature, trackOpens }: StepContent): IDataObject {
	const signed = signature ? 'SENDER' : 'NO_SIGNATURE';
	return defined({
		subject,
		message,
		signature: signature === undefined ? undefined : signed,
		track_opens: trackOpens,
	});
}

export function emailStep(content: StepContent, schedule: Schedule): IDataObject {
	const version = { track_opens: false, ...versionBody(content), subject: content.subject || null };
	return { type: 'EMAIL', delivery_time: deliveryTime(schedule), body: { versions: [version] } };
}

/** Moves each wait from the step that it comes before to the one that it comes after. */
export function withWaits(steps: Array<{ step: IDataObject; waitBefore?: Wait }>): IDataObject[] {
	return steps.map(({ step }, index) =>
		defined({ ...step, followup_after: steps[index + 1]?.waitBefore }),
	);
}

const VERSION_LETTERS = 'ABCDE';

/** By its ID or, failing that, by its number from 1. */
export function findStep(campaign: IDataObject, sought: string): IDataObject {
	const steps = stepsOf(campaign);
	const step =
		steps.find((one) => idOf(one) === sought) ?? steps[(asPositiveInteger(sought) ?? 0) - 1];
	if (step) return step;
	throw new NoMatch(
		'The campaign has no such step',
		`${show(campaign.name)} has ${plural(steps.length, 'step')}, and ${show(sought)} is neither the ID nor the number of one.`,
	);
}

/** By its ID or its letter. A step with one version needs neither. */
export function findVersion(step: IDataObject, sought: string | undefined): IDataObject {
	const versions = versionsOf(step);
	if (sought === undefined && versions.length === 1) return versions[0];
	const version =
		versions.find((one) => idOf(one) === sought) ??
		versions.find((one, index) => versionLetter(one, index) === sought?.toUpperCase());
	if (version) return version;
	throw new Problem(
		sought === undefined ? "'Version' has no value" : 'The step has no such version',
		`Its versions are: ${versions.map(versionLetter).join(', ') || 'none'}. Choose one in 'Version'.`,
	);
}

export function versionLetter({ version }: IDataObject, index: number): string {
	return textOf(version) || VERSION_LETTERS[index];
}

export function isFirstEmail(campaign: IDataObject, step: IDataObject): boolean {
	return stepsOf(campaign).find(isEmail)?.id === step.id;
}
