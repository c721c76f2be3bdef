import type { IDataObject } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { fieldOf, isBlank, objectOf, objectsIn, show, textOf } from '../base/values';
import { parseTimeZone } from '../values/time';
import { DAYS, isEmail, isLinkedIn, stepsOf, versionsOf, waitAfter } from './campaignSteps';

const MOST_STEPS = 16;
// Woodpecker's default maximum is 500. An add-on allows this.
export const MOST_PER_DAY = 5500;
const MOST_VERSIONS = 5;
const MOST_WINDOWS = 3;
const MIDNIGHT = '00:00';
const CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d$/;
const WAIT_UNITS = ['DAY', 'HOUR', 'MINUTE'];
// InMail exists too, but its request is undocumented.
const LINKEDIN_ACTIONS = ['CONNECTION_REQUEST', 'VISIT_PROFILE', 'DIRECT_MESSAGE'];

function demand(holds: unknown, rule: string): void {
	if (!holds) throw new Problem("The campaign is outside Woodpecker's limits", rule);
}

function isWithin(count: unknown, most: number): boolean {
	return typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= most;
}

export function checkDeliveryTime(schedule: unknown, step: string): void {
	const days = Object.entries(objectOf(schedule));
	demand(
		days.some(([, windows]) => objectsIn(windows).length),
		`${step} needs at least one day to be sent on.`,
	);
	for (const [day, windows] of days) {
		demand(DAYS.includes(day), `${step} has the day ${show(day)}. Days are MONDAY to SUNDAY.`);
		demand(
			objectsIn(windows).length <= MOST_WINDOWS,
			`${step} may have ${MOST_WINDOWS} time windows a day.`,
		);
		for (const window of objectsIn(windows)) {
			const [from, to] = [window.from, window.to].map(textOf);
			demand(
				CLOCK.test(from) && CLOCK.test(to) && (from < to || to === MIDNIGHT),
				`${step} is sent from ${show(window.from)} to ${show(window.to)}. Give two times as HH:mm, the earlier first.`,
			);
		}
	}
}

/** `earlier` are the steps before it. */
export function checkStep(step: IDataObject, earlier: IDataObject[]): void {
	const name = `Step ${earlier.length + 1}`;
	const versions = versionsOf(step);
	const wait = waitAfter(step);
	demand(earlier.length < MOST_STEPS, `A campaign may have ${MOST_STEPS} steps.`);
	demand(versions.length <= MOST_VERSIONS, `${name} may have ${MOST_VERSIONS} versions.`);
	demand(
		!wait || (WAIT_UNITS.includes(textOf(wait.range)) && isWithin(wait.value, Infinity)),
		`The wait after ${name.toLowerCase()} needs a "value" above zero, and a "range" of ${WAIT_UNITS.join(', ')}.`,
	);
	if (isLinkedIn(step)) {
		const action = fieldOf(step.body, 'action_type');
		demand(
			LINKEDIN_ACTIONS.includes(textOf(action)),
			`${name} has the LinkedIn action ${show(action)}. The known ones are ${LINKEDIN_ACTIONS.join(', ')}.`,
		);
		demand(fieldOf(step.body, 'linkedin_account_id'), `${name} needs a "linkedin_account_id".`);
		return;
	}
	demand(
		isEmail(step),
		`${name} has the type ${show(step.type)}. The API takes EMAIL and LINKEDIN.`,
	);
	demand(
		versions.length && versions.every(({ message }) => !isBlank(message)),
		`${name} needs a message.`,
	);
	demand(
		earlier.some(isEmail) || versions.every(({ subject }) => !isBlank(subject)),
		`${name} is the first email, so it needs a subject.`,
	);
	checkDeliveryTime(step.delivery_time, name);
}

export function checkSteps(campaign: IDataObject): void {
	const steps = stepsOf(campaign);
	demand(
		fieldOf(campaign.steps, 'type') === 'START' && steps.length,
		'It needs at least one step, in JSON as the "followup" of a START step.',
	);
	steps.forEach((step, index) => checkStep(step, steps.slice(0, index)));
}

export function checkCampaign(campaign: IDataObject): void {
	checkSteps(campaign);
	parseTimeZone(fieldOf(campaign.settings, 'timezone'), 'timezone');
	demand(
		isWithin(fieldOf(campaign.settings, 'daily_enroll'), MOST_PER_DAY),
		`"daily_enroll" must be a number from 1 to ${MOST_PER_DAY}.`,
	);
}
