import { first, ifRun } from '../builders/code';
import { BY_TABLE, COVERAGE, nightAfterSync, nightUntilSync } from '../builders/night';
import { check, GOES_ON, goTo, onlyIf, schedule, valueOf, woodpecker } from '../builders/nodes';
import { askByMail, decision, scheduleNeedsN8n2 } from '../builders/pages';
import { itemOf, LOG, planTable, readTable, readTables, rowsRead } from '../builders/tables';
import type { Example } from '../builders/workflow';

const APPROVE = 'Approve these changes';
const PREVIEW = first('Preview');
const IS_APPLIED = "$('Apply changes').isExecuted";

const ask = askByMail('Ask the manager', {
	subject: 'Guest access in Woodpecker needs your approval',
	message: `=Guests who would lose access: {{ ${PREVIEW}.counts.would_lose }}
Guests who would get access: {{ ${PREVIEW}.counts.would_gain }}
Rows that have to be corrected: {{ ${PREVIEW}.counts.failed }}

Opening the page changes nothing. Please decide there within 20 hours.`,
	button: 'See the changes',
	page: {
		title: 'Approve changes to guest access in Woodpecker',
		description: `=<p>This page waits for 20 hours after its email was sent, and shows the table Guests as it was then. A change that a later decision has overruled is left out.</p>{{ ${PREVIEW}.html }}`,
	},
	answers: decision(APPROVE, 'Change nothing'),
	waits: [20, 'hours'],
});

export const example: Example = {
	name: 'Woodpecker: approve changes before they are applied',
	note: `## Approve before applying
Use this in place of the nightly Sync. Every night on which the data table Guests differs from Woodpecker, a manager gets a link to a page of the changes. Only what they approve there is applied, and nothing that a later decision has overruled. Another email tells the result.

${COVERAGE}

**Choose** the credential in each Woodpecker node, the mail account in both mail nodes, and the addresses in 'Settings'. Set your time zone in the workflow's settings.

**Changes** nothing in Woodpecker if they decline, or do not answer within 20 hours. Leave Dry Run on in 'Preview'.

**Needs** n8n 2, which protects the later pages with a token.`,
	paths: [
		[
			schedule('Every night'),
			scheduleNeedsN8n2,
			...nightUntilSync('Preview'),
			onlyIf('Can be applied?', '$json.can_apply', [
				readTable('Read the log', LOG),
				planTable('The page', 'compare', { ...rowsRead(), wanted: itemOf('Preview') }),
				ask,
				check('Approved?', `$json.data?.Decision === '${APPROVE}'`, [goTo('Outcome')]),
				...readTables(' again'),
				planTable('Still wanted', 'compare', { ...rowsRead(' again'), wanted: itemOf('The page') }),
				woodpecker(
					'Apply changes',
					{
						resource: 'guest',
						operation: 'applyChanges',
						changes: valueOf('Still wanted', 'changes'),
						options: { summary: true },
					},
					GOES_ON,
				),
			]),
			...nightAfterSync('Preview', {
				summary: `${IS_APPLIED} ? ${first('Apply changes')} : ${PREVIEW}`,
				decidedBy: `${IS_APPLIED} ? ${first('Settings')}.Manager : '${BY_TABLE}'`,
				approval: `$('The page').isExecuted ? {
					answer: ${first('Ask the manager')},
					checks: [${first('The page')}, ${ifRun('Still wanted')}],
					applied: ${ifRun('Apply changes')},
				} : undefined`,
			}),
		],
	],
};
