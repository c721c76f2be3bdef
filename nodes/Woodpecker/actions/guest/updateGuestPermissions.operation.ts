import type { INodeProperties } from 'n8n-workflow';

import { optionsField } from '../../fields/common';
import { guestLocator } from '../../fields/locators';
import type { PersonReference } from '../../input/reference';
import type { Run } from '../../runner/run';
import { ApiProblem } from '../../transport/apiProblem';
import { perVersion } from '../../versions';
import type { Operation } from '../operation';
import { applyPermissions, refuseContradictions, type Update } from './applyPermissions';
import { guestListFields, permissionsField, replacesHint, updateOptions } from './fields';
import { readGuests, type GuestInput } from './readGuests';

const trustIdsOption: INodeProperties = {
	displayName: 'Trust IDs',
	name: 'trustIds',
	type: 'boolean',
	default: false,
	description:
		'Whether to send guest IDs without looking them up first. It saves a request for each company, but Woodpecker may accept an ID that it does not know.',
};

function withTrustIdsAdvice(error: unknown): unknown {
	const status = error instanceof ApiProblem ? error.answer.status : undefined;
	if (!(error instanceof ApiProblem) || ![400, 401, 403, 404].includes(status ?? 0)) return error;
	const advice =
		"If this key may update guests but not list them, give guest IDs and turn on the option 'Trust IDs'.";
	return new ApiProblem(error.message, `${error.description} ${advice}`, error.answer);
}

async function toUpdate(run: Run, input: GuestInput & { guest: PersonReference }): Promise<Update> {
	const { guest, permissions, options } = input;
	const company = await run.directory.namedCompany(input.company);
	if (guest.id !== undefined && !guest.email && options.trustIds && !options.dryRun) {
		return { company, id: guest.id, permissions, options };
	}
	const before = await run.directory.guest(company, guest).catch((error: unknown) => {
		throw run.features.readsFirst ? withTrustIdsAdvice(error) : error;
	});
	return { company, id: before.id, permissions, options, before };
}

export const updateGuestPermissions: Operation = {
	option: {
		name: 'Update Guest Permissions',
		value: 'updateGuestPermissions',
		action: 'Update guest permissions',
		description: "Replace the permissions that a client company's guests hold",
	},
	fields: perVersion((features) => [
		...guestListFields(features, {
			rowFields: [
				...guestLocator(features.startsWithGuest),
				permissionsField(features, replacesHint(features)),
			],
			jsonHint:
				'e.g. [{"email": "name@example.com", "permissions": ["mailboxes"]}]. Use "id" or "email". The permissions replace the guest\'s own, and [] removes them all.',
			columns: 'Company, Email and Permissions (or a Mailboxes checkbox)',
		}),
		optionsField([...updateOptions(features), ...(features.readsFirst ? [trustIdsOption] : [])]),
	]),
	async execute(run) {
		const inputs = await readGuests(run, {
			audience: 'guests',
			person: (row, source, entry) => ({ guest: source.reference(row, entry) }),
		});
		const updates = await run.lookUp('guest', inputs, (input) => toUpdate(run, input));
		await applyPermissions(run, await refuseContradictions(run, updates));
	},
};
