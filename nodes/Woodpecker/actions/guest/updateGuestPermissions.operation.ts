import { sentences } from '../../base/text';
import { switchField } from '../../form/fields';
import type { Run } from '../../runner/run';
import { ApiProblem } from '../../transport/apiProblem';
import type { Operation } from '../operation';
import { guestFields, REPLACES_NOTICE } from './form/fields';
import { maxRevocationsField, updateOptions, writingForm } from './form/options';
import { lookUpGuests, type Found } from './read/lookUp';
import type { GuestInput } from './read/readGuests';
import { changesAccess } from './steps';

const trustIdsOption = switchField(
	'trustIds',
	'Trust IDs',
	'Whether to send guest IDs without looking them up first. It saves a request for each client, but Woodpecker may accept an ID that it does not know.',
	false,
);

function withTrustIdsAdvice(error: unknown): unknown {
	const status = error instanceof ApiProblem ? error.answer.status : undefined;
	if (!(error instanceof ApiProblem) || ![400, 401, 403, 404].includes(status ?? 0)) return error;
	const advice =
		"If this key may update guests but not list them, give guest IDs and turn on the option 'Trust IDs'.";
	const { message, sheetAdvice, nodeAdvice, answer } = error;
	return new ApiProblem(message, sheetAdvice, {
		answer,
		nodeAdvice: sentences(nodeAdvice, advice),
	});
}

async function findUpdated(run: Run, input: GuestInput): Promise<Found> {
	const { guest, options } = input;
	const company = await run.directory.namedCompany(input.company, options.summary);
	const trustedId = options.trustIds && !guest.email ? guest.id : undefined;
	if (trustedId !== undefined && !options.dryRun) return { company, trustedId };
	// Someone who starts later need not be a guest yet.
	if (input.laterStart && guest.id === undefined)
		return { company, guest: await run.directory.findGuest(company, guest) };

	const found = await run.directory.guest(company, guest).catch((error: unknown) => {
		throw withTrustIdsAdvice(error);
	});
	return { company, guest: found, trustedId };
}

export const updateGuestPermissions: Operation = {
	option: {
		name: 'Update Guest Permissions',
		value: 'updateGuestPermissions',
		action: 'Update guest permissions',
		description: "Replace the permissions that a client's guests hold",
	},
	fields: writingForm(guestFields({ effect: REPLACES_NOTICE, isSelfEvident: true }), [
		...updateOptions,
		maxRevocationsField,
		trustIdsOption,
	]),
	...changesAccess(async (run) => ({
		...(await lookUpGuests(run, { audience: 'guests' }, (input) => findUpdated(run, input))),
		rules: {},
	})),
};
