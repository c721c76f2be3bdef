import { by, start, woodpecker } from '../builders/nodes';
import type { Example } from '../builders/workflow';

export const example: Example = {
	name: 'Woodpecker: update guest permissions',
	note: `## Update guest permissions
Grants one guest Mailboxes, takes another's away, and reads both back.

**Replace:** the credential, the client and the two emails.

**Changes** those two guests. Nobody is mailed. It does not write the data table Guests, so a Sync of that table reverses it.`,
	paths: [
		[
			start,
			woodpecker('Update guest permissions', {
				resource: 'guest',
				operation: 'updateGuestPermissions',
				companyId: by('name', 'Example Client A'),
				inputMode: 'fields',
				guests: {
					guest: [
						{ guestId: by('email', 'guest7001@example.com'), permissions: ['mailboxes'] },
						{ guestId: by('email', 'guest7002@example.com'), permissions: ['none'] },
					],
				},
				options: { verify: true },
			}),
		],
	],
};
