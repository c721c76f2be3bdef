import { by, onError, stop, woodpecker } from '../builders/nodes';
import type { Example } from '../builders/workflow';

export const example: Example = {
	name: 'Woodpecker: tag prospects who show interest',
	note: `## Tag prospects who show interest
Starts when a prospect is marked as interested, and tags them. For a client, choose that client in the trigger alone.

**Replace:** the credential and the tag. Woodpecker must be able to reach your n8n.

**Changes** the tags of prospects who exist, and creates nobody. The trigger's pinned sample is of your own account, so a test run ends with an error unless lead1@example.com is a prospect there.`,
	paths: [
		[
			{
				name: 'Prospect interested',
				type: 'n8n-nodes-woodpecker.woodpeckerTrigger',
				typeVersion: 1,
				parameters: { account: 'own', events: ['prospect_interested'], filters: {} },
			},
			onError(
				woodpecker('Find the prospect', {
					resource: 'prospect',
					operation: 'get',
					account: "={{ $json.client_id ? 'client' : 'own' }}",
					companyId: by('id', "={{ $json.client_id ?? '' }}"),
					prospectId: by('email', '={{ $json.prospect.email }}'),
				}),
				[stop('Not found', 'A prospect could not be tagged', '$json.error')],
			),
			woodpecker('Tag prospect', {
				resource: 'prospect',
				operation: 'upsert',
				account: "={{ $('Prospect interested').item.json.client_id ? 'client' : 'own' }}",
				email: '={{ $json.email }}',
				additionalFields: { tags: 'INTERESTED' },
				companyId: by('id', "={{ $('Prospect interested').item.json.client_id ?? '' }}"),
			}),
		],
	],
	pinData: {
		'Prospect interested': [
			{
				json: {
					method: 'prospect_interested',
					prospect: {
						id: 9001,
						email: 'lead1@example.com',
						first_name: 'Example',
						last_name: 'Lead',
						company: 'Example Ltd',
						tags: '#EU',
						status: 'REPLIED',
						interested: 'INTERESTED',
						campaign_id: 4101,
						campaign_name: 'Spring outreach',
					},
					timestamp: '2026-02-03T09:15:06+0100',
					firm_id: 55,
				},
			},
		],
	},
};
