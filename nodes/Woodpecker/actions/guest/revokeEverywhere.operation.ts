import { NoMatch, type Problem } from '../../base/problem';
import { show } from '../../base/show';
import { notice, optionsField, textField } from '../../fields/common';
import { parseEmail } from '../../input/email';
import { withLabel } from '../../lookup/directory';
import { Roster } from '../../lookup/roster';
import type { Operation } from '../operation';
import { applyPermissions, dropUnchanged } from './applyPermissions';
import { addGuestRow, allClients, readClients } from './clients';
import { dryRunNotice } from './fields';
import { commonOptions, readOptions, verifyOption } from './options';
import { summarise } from './summary';

function guestNowhere(email: string, suggestion: string, areAllRead: boolean): Problem {
	return new NoMatch(
		areAllRead
			? 'No client has a guest with this email'
			: 'No client that could be read has a guest with this email',
		`Nothing was revoked for ${show(email)}. ${suggestion}Team members are not guests, and someone who has not accepted their invitation may not be listed yet.`,
	);
}

export const revokeEverywhere: Operation = {
	option: {
		name: 'Revoke Everywhere',
		value: 'revokeEverywhere',
		action: 'Revoke guest permissions everywhere',
		description: "Remove one person's permissions at every client where they are a guest",
	},
	since: 1.2,
	fields: [
		notice(
			'removalNotice',
			"Woodpecker's API cannot remove the guest itself. They can still sign in and view campaigns until you remove them in Woodpecker.",
		),
		dryRunNotice,
		{ ...textField('email', 'Email'), required: true, placeholder: 'e.g. name@example.com' },
		optionsField([...commonOptions(), verifyOption()]),
	],
	summarise,
	async execute(run) {
		const people = await run.read((parameters) => ({
			email: parseEmail(parameters.get('email'), 'Email'),
			options: readOptions(run, parameters.collection('options')),
		}));
		if (!people.length) return;
		const companies = (await allClients(run)).map(withLabel);
		const clients = await readClients(run, companies);
		const everyone = new Roster(
			clients.flatMap(({ company, guests }) =>
				guests.map((before) => ({ company, id: before.id, before })),
			),
			({ before }) => before.email,
		);
		const found = await run.map(people, ({ email, options }, record) => {
			record.about = { email };
			const places = everyone.labelled(email);
			if (!places.length)
				throw guestNowhere(email, everyone.suggestion(email), clients.length === companies.length);
			record.output = [];
			return places.map((place) =>
				addGuestRow(run, record.origin.item, { ...place, permissions: [], options }),
			);
		});
		run.records.sort((one, other) => one.origin.item - other.origin.item);
		await applyPermissions(
			run,
			await dropUnchanged(
				run,
				found.flatMap(({ value }) => value),
			),
		);
	},
};
