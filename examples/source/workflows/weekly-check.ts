import { all, code, first } from '../builders/code';
import { mail, settings } from '../builders/mail';
import { READS_ONCE, schedule, woodpecker } from '../builders/nodes';
import type { Example } from '../builders/workflow';
import { weeklyNews } from '../code/weeklyCheck';

export const example: Example = {
	name: 'Woodpecker: weekly check of all clients',
	note: `## Weekly check
Every Monday, one email lists the broken mailboxes of all your active clients, the running campaigns that have fewer prospects left than FewestProspects, and the clients that have no running campaign.

**Choose** the credential in the three Woodpecker nodes, the mail account in 'Send the news', and the addresses in 'Settings'.

**Changes** nothing, so the credential may be Read Only.`,
	paths: [
		[
			schedule('Every Monday', { field: 'weeks', triggerAtDay: [1], triggerAtHour: 8 }),
			settings({ FewestProspects: 50 }),
			woodpecker(
				'Active clients',
				{ resource: 'company', operation: 'getAll', returnAll: true, filters: { active: true } },
				READS_ONCE,
			),
			woodpecker(
				'Broken mailboxes',
				{
					resource: 'mailbox',
					operation: 'getAll',
					account: 'allClients',
					returnAll: true,
					filters: { withErrorsOnly: true },
				},
				READS_ONCE,
			),
			woodpecker(
				'Running campaigns',
				{
					resource: 'campaign',
					operation: 'getAll',
					account: 'allClients',
					returnAll: true,
					filters: { status: 'RUNNING' },
					options: { includeStatistics: true },
				},
				READS_ONCE,
			),
			code('Outcome', weeklyNews, {
				settings: first('Settings'),
				clients: all('Active clients'),
				mailboxes: all('Broken mailboxes'),
				campaigns: all('Running campaigns'),
			}),
			mail('Send the news'),
		],
	],
};
