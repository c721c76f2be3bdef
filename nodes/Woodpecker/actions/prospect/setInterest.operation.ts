import { Problem } from '../../base/problem';
import { show } from '../../base/values';
import { accountFields } from '../../form/account';
import { choiceField, INTEREST_LEVELS, optionsField } from '../../form/fields';
import { prospectLocator, requiredCampaign } from '../../form/locators';
import type { Identified } from '../../transport/paging';
import { oneOf } from '../../values/scalars';
import type { Operation } from '../operation';
import { forceOption, readEnrolled, updateEnrolled, type Enrolled } from './inCampaign';

type Marking = Enrolled & { interest: string };

function notMarked({ found, interest }: Marking, now: Identified | undefined): Problem | undefined {
	if (now?.status === 'ACTIVE' && found.status !== 'ACTIVE') {
		return new Problem(
			'Woodpecker made this prospect active again',
			`${show(found.email)} had the status ${show(found.status)} before the update. Follow-ups may resume: use 'Stop Follow-Ups'.`,
		);
	}
	if (now?.interested === interest) return undefined;
	return new Problem(
		'Woodpecker accepted the request, but does not show the interest level',
		`${show(found.email)} is marked ${show(now?.interested ?? '')} instead of ${show(interest)}. Check them in Woodpecker.`,
	);
}

export const setInterest: Operation = {
	option: {
		name: 'Set Interest',
		value: 'setInterest',
		action: 'Set interest of prospect',
		description: 'Mark how interested a prospect is in one campaign',
	},
	fields: [
		...accountFields(),
		...requiredCampaign,
		prospectLocator,
		choiceField('interest', 'Interest', INTEREST_LEVELS),
		optionsField([forceOption]),
	],
	async execute(run) {
		const rows = await readEnrolled(run, (parameters) => ({
			interest: oneOf(Object.keys(INTEREST_LEVELS))(parameters.get('interest'), 'Interest'),
		}));
		const marked = await updateEnrolled(run, rows, {
			done: 'marked',
			// An update without a status might end a pause.
			fields: ({ interest, found }) => ({
				interested: interest,
				...(found.status === 'PAUSED' && { status: 'PAUSED' }),
			}),
			check: notMarked,
		});
		await run.finish(marked, ({ found: { id, email }, campaignId, interest }) => ({
			id,
			email,
			campaign_id: campaignId,
			interested: interest,
			status: 'updated',
		}));
	},
};
