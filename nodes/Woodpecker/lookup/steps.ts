import type { IDataObject } from 'n8n-workflow';

import { idOf, isEmail, stepsOf, versionsOf } from '../api/campaignSteps';
import { NoMatch, Problem } from '../base/problem';
import { plural, show } from '../base/show';
import { textOf } from '../base/values';
import { asPositiveInteger } from '../input/values/scalars';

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
