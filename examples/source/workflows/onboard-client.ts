import { by, start, woodpecker } from '../builders/nodes';
import type { Example } from '../builders/workflow';

export const example: Example = {
	name: 'Woodpecker: onboard a client',
	note: `## Onboard a client
Creates a client and invites two guests to it.

**Replace:** the credential, the client's name and the guests.

**Costs** a recurring fee for the new client, and **mails** the invitations. The API can undo neither. Once the guests have accepted, give each of them a row in the data table Guests. If only some have one, Sync revokes the others.`,
	paths: [
		[
			start,
			woodpecker('Create client', {
				resource: 'company',
				operation: 'create',
				name: 'Example New Client',
			}),
			woodpecker('Invite guests', {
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
				options: {},
			}),
		],
	],
};
