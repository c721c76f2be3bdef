import { all, code, first, ifRun } from '../builders/code';
import {
	builtIn,
	by,
	check,
	fields,
	GOES_ON,
	goTo,
	onlyIf,
	READS_ONCE,
	start,
	stop,
	valueOf,
	wait,
	woodpecker,
} from '../builders/nodes';
import type { Example } from '../builders/workflow';
import { whatHeld } from '../code/checkMyAccount';

const companyId = by('id', valueOf('Find the guest', 'company_id'));
const allGuests = {
	resource: 'guest',
	operation: 'getAll',
	companyId,
	returnAll: true,
	filters: {},
	options: {},
};
const options = { summary: true, verify: true };

export const example: Example = {
	name: 'Woodpecker: check my account',
	note: `## Check my account
Changes one guest's permission, reads it back, and undoes it. If it ends at 'It works', open that node to read what held. Otherwise an error says what went wrong, and what to set by hand.

**Choose** the credential in the five Woodpecker nodes. It must not be Read Only. In 'Your guest', write a client and a guest of your own, such as your second address. The check tells most at a client where two other guests hold Mailboxes.

**Changes** that guest for a few seconds. If the undo fails, it is tried again after 20 seconds. Nobody is mailed.`,
	paths: [
		[
			start,
			fields('Your guest', { Client: 'Example Client A', Email: 'guest7001@example.com' }),
			woodpecker('Find the guest', {
				resource: 'guest',
				operation: 'updateGuestPermissions',
				companyId: by('name', '={{ $json.Client }}'),
				inputMode: 'fields',
				guests: {
					guest: [{ guestId: by('email', '={{ $json.Email }}'), permissions: ['mailboxes'] }],
				},
				dryRun: true,
				options: {},
			}),
			woodpecker('Before', allGuests),
			fields(
				'The opposite',
				{
					Client: valueOf('Your guest', 'Client'),
					Email: valueOf('Find the guest', 'email'),
					Permissions:
						"={{ $('Find the guest').first().json.status === 'unchanged' ? 'none' : 'mailboxes' }}",
				},
				{ executeOnce: true },
			),
			woodpecker(
				'Change',
				{
					resource: 'guest',
					operation: 'updateGuestPermissions',
					inputMode: 'autoMap',
					companySource: 'column',
					options,
				},
				GOES_ON,
			),
			onlyIf('May have changed?', '$json.can_undo', [
				woodpecker(
					'Undo',
					{
						resource: 'guest',
						operation: 'undoChanges',
						changes: valueOf('Change', 'changes'),
						options,
					},
					GOES_ON,
				),
				check('Undone, or tried twice?', '!$json.counts.failed || $runIndex > 0', [
					wait('Wait for Woodpecker', 20, 'seconds'),
					goTo('Undo'),
				]),
			]),
			woodpecker('After', allGuests, READS_ONCE),
			code('What held', whatHeld, {
				guest: first('Find the guest'),
				before: all('Before'),
				change: first('Change'),
				firstUndo: ifRun('Undo', () => "$('Undo').first(0, 0).json"),
				lastUndo: ifRun('Undo'),
				after: all('After'),
			}),
			check('All held?', '$json.allHeld', [
				stop(
					'It does not work',
					'The check did not pass. Open this node to read whether a guest has to be set back by hand.',
					'$json.result',
				),
			]),
			builtIn('It works', 'noOp', 1),
		],
	],
};
