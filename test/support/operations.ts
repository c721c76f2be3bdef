import { Woodpecker } from '../../nodes/Woodpecker/Woodpecker.node.ts';
import { byEmail, byId, byName, locator } from './parameters';

const { properties } = new Woodpecker().description;

/** Every operation of the node, with the fields that belong to it. */
export const allOperations = () =>
	properties
		.filter(({ name }) => name === 'operation')
		.flatMap(({ options, displayOptions }) =>
			options.map(({ value: operation }) => {
				const [resource] = displayOptions.show.resource;
				const fields = properties.filter(
					({ displayOptions: { show } = {} }) =>
						show?.resource?.[0] === resource && show.operation?.[0] === operation,
				);
				return { resource, operation, fields };
			}),
		);

/** Parameters that suit any operation on company 501. n8n drops those that it does not have. */
export const asClient = (resource, operation, companyId) => ({
	resource,
	operation,
	account: 'client',
	companyId,
	campaignId: byName('Spring 501'),
	prospectId: byId(1),
	email: 'lead1@example.com',
	entries: 'lead1@example.com',
	deleteFrom: 'account',
	name: 'New',
	mailboxIds: [5010],
	mailboxId: byEmail('sender5010@example.com'),
	timeZone: 'Europe/Warsaw',
	steps: { step: [{ subject: 'Hello', message: 'Hello' }] },
	targetCompanyId: companyId,
	stepId: locator('number', '2'),
	message: 'Hello',
	messageId: '71',
	body: 'Hello',
	signature: 'Hello',
	linkedInAccountId: byId('5015'),
	updateFields: { name: 'Renamed' },
	options: { makeEditable: true, resume: true, deleteRunning: true },
});
