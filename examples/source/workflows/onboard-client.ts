import { code, first } from '../builders/code';
import { by, check, GOES_ON, start, stop, woodpecker } from '../builders/nodes';
import { itemOf, planTable, readTables, rowsRead, save, savedBy } from '../builders/tables';
import type { Example } from '../builders/workflow';
import { resultOf } from '../code/result';

const DECIDED_BY = 'The onboarding';

export const example: Example = {
	name: 'Woodpecker: onboard a client',
	note: `## Onboard a client
Creates a client, invites two guests to it, and writes their rows into the data table Guests and their invitations into Access Log. Run the example export-to-data-table first, which makes those tables.

**Replace:** the credential in the three Woodpecker nodes, the client's name and the guests.

**Costs** a recurring fee for the new client, and **mails** the invitations. The API can undo neither.

**Afterwards,** unpublish each workflow whose Woodpecker Trigger is set to All Clients, and publish it again, so that it covers the new client.`,
	paths: [
		[
			start,
			woodpecker('Create client', {
				resource: 'company',
				operation: 'create',
				name: 'Example New Client',
			}),
			woodpecker(
				'Invite guests',
				{
					resource: 'guest',
					operation: 'invite',
					companyId: by('id', '={{ $json.id }}'),
					inputMode: 'fields',
					guests: {
						guest: [
							{
								name: 'Example Owner',
								email: 'owner@client.example.com',
								permissions: ['mailboxes'],
							},
							{ name: 'Example Viewer', email: 'viewer@client.example.com', permissions: ['none'] },
						],
					},
					options: { summary: true },
				},
				GOES_ON,
			),
			...readTables(),
			planTable('Record', 'record', {
				...rowsRead(),
				summary: itemOf('Invite guests'),
				decidedBy: DECIDED_BY,
			}),
			...save('Record', { summary: first('Invite guests'), decidedBy: `'${DECIDED_BY}'` }),
			code('Outcome', resultOf, { saved: savedBy('Record'), invited: first('Invite guests') }),
			check('Finished?', '$json.is_finished', [
				stop(
					'Not finished',
					'The client was created, but the rest is not finished. Do that by hand, and do not run this workflow again.',
					'$json.result',
				),
			]),
		],
	],
};
