import { withLabel } from '../../api/directory';
import { Roster } from '../../api/roster';
import { groupBy } from '../../base/collections';
import { Problem } from '../../base/problem';
import { listed } from '../../base/text';
import { show } from '../../base/values';
import { notice, textField } from '../../form/fields';
import type { Run } from '../../runner/run';
import { emailKey, parseEmail } from '../../values/email';
import type { Operation } from '../operation';
import { checkOptions, writingForm } from './form/options';
import { addGuestRow, allClients, readClients, type UnreadClient } from './read/lookUp';
import { readOptions } from './shared/options';
import { emailOf, type GuestChange, type Planned } from './shared/requestedChange';
import { changesAccess, type Requested } from './steps';

const MOST_NAMED = 200;

/** One problem for all of them, with the cause of the first. */
function unreadClients(unread: UnreadClient[]): Problem {
	const labels = unread.map(({ company }) => company.label);
	return unread[0].problem.after(
		`The guests of ${labels.length === 1 ? 'the client' : 'the clients'} ${listed(labels, MOST_NAMED)} could not be read, so this person may still hold permissions there.`,
	);
}

function placesOf(changes: GuestChange[]): string {
	const people = Array.from(groupBy(changes, emailOf), ([email, ofPerson]) => {
		const clients = new Set(ofPerson.map(({ company }) => company.label));
		return `${email} at ${listed([...clients], MOST_NAMED)}`;
	});
	return listed(people, MOST_NAMED);
}

/** A list that still grants would give the access back. */
function warnOfSync(run: Run, outcomes: Planned): void {
	const revoked = outcomes.flatMap(({ value }) => (value.kind === 'update' ? [value.change] : []));
	if (!revoked.length) return;
	run.hint(
		`If a sheet still gives access to ${placesOf(revoked)}, the next Sync gives it back. Any such row has to say "none".`,
		'warning',
	);
}

async function readPlaces(run: Run): Promise<Requested> {
	const people = await run.read((parameters) => ({
		email: parseEmail(parameters.get('email'), 'Email'),
		options: readOptions(parameters),
	}));
	const companies = people.length ? (await allClients(run)).map(withLabel) : [];
	const { clients, unread } = await readClients(run, companies);
	const everyone = new Roster(
		clients.flatMap(({ company, guests }) =>
			guests.map((guest) => ({ company, id: guest.id, guest })),
		),
		({ guest }) => emailKey(guest.email),
	);
	const found = await run.map(people, ({ email, options }, record) => {
		record.about = { email };
		const places = everyone.labelled(emailKey(email));
		if (!places.length && !unread.length) {
			throw new Problem(
				'No client has a guest with this email',
				`Nothing was revoked for ${show(email)}. ${everyone.suggestion(emailKey(email))}Team members are not guests, and someone who has not accepted their invitation may not be listed yet.`,
			);
		}
		return places.map((place) =>
			addGuestRow(run, {
				kind: 'knownGuest',
				...place,
				item: record.origin.item,
				permissions: [],
				options,
				previewsTrustedId: false,
			}),
		);
	});
	// For someone who has just been dismissed, trouble at one client must not spare the others.
	run.beginWriting();
	run.stopOnlyAtEnd();
	// The person's own row has only the clients at which they may still hold something.
	for (const { record } of found) record.output = unread.length ? [unreadClients(unread)] : [];
	run.records.sort((one, other) => one.origin.item - other.origin.item);
	const rows = found.flatMap(({ value }) => value);
	const stillGuests = rows.map(({ value }) => value);
	if (stillGuests.length)
		run.hint(
			`A guest can view campaigns until you remove them in Woodpecker by hand. That is still to do for ${placesOf(stillGuests)}.`,
			'warning',
		);
	return {
		rows,
		stillGuests,
		rules: {},
		afterApplying: (outcomes) => warnOfSync(run, outcomes),
	};
}

export const revokeEverywhere: Operation = {
	option: {
		name: 'Revoke Everywhere',
		value: 'revokeEverywhere',
		action: 'Revoke guest permissions everywhere',
		description: "Remove one person's permissions at every client where they are a guest",
	},
	fields: writingForm(
		[
			notice(
				'removalNotice',
				"Woodpecker's API cannot remove the guest itself. They can still sign in and view campaigns until you remove them in Woodpecker.",
			),
			{ ...textField('email', 'Email'), required: true, placeholder: 'e.g. name@example.com' },
		],
		checkOptions,
	),
	...changesAccess(readPlaces),
};
