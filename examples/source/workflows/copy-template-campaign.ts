import { by, fields, start, woodpecker } from '../builders/nodes';
import type { Example } from '../builders/workflow';

export const example: Example = {
	name: 'Woodpecker: copy a template campaign to a new client',
	note: `## Copy a template campaign
Copies a campaign of your own account to a client, with the client's mailbox.

**Replace:** the credential, the campaign, and the client and their connected mailbox in 'New client'. A sheet can give many clients.

**Creates** one draft for each client on every run. Nothing is mailed until you run it.`,
	paths: [
		[
			start,
			fields('New client', { client: 'Example Client B', mailbox: 'sender5020@example.com' }),
			woodpecker('Copy template', {
				resource: 'campaign',
				operation: 'copy',
				account: 'own',
				campaignId: by('name', 'Autumn 41'),
				targetAccount: 'client',
				targetCompanyId: by('name', '={{ $json.client }}'),
				name: '=Outreach for {{ $json.client }}',
				options: {},
				mailboxes: { mailbox: [{ mailboxId: by('email', '={{ $json.mailbox }}') }] },
			}),
		],
	],
};
