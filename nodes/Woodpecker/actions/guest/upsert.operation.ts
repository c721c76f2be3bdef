import { groupBy } from '../../base/collections';
import { listed } from '../../base/text';
import { show } from '../../base/values';
import { switchField } from '../../form/fields';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { INVITATION_NOTICE, inviteeFields, REPLACES_NOTICE } from './form/fields';
import { maxRevocationsField, updateOptions, writingForm } from './form/options';
import { lookUpGuests, readClients } from './read/lookUp';
import { idOf, type RequestedChange } from './shared/requestedChange';
import { Slips } from './shared/slips';
import { changesAccess } from './steps';

// A misspelt address is invited as someone new, while the guest who was meant keeps what they hold.

const MOST_NAMED = 20;

/** Only a warning, because dan@ and ann@ may be two people. */
async function warnOfMisspelt(run: Run, rows: Array<Row<RequestedChange>>): Promise<void> {
	const changes = rows.map(({ value }) => value);
	const strangers = groupBy(
		changes.filter((change) => change.kind === 'stranger'),
		({ company }) => company.id,
	);
	const withRows = groupBy(changes, ({ company }) => company.id);
	const { clients } = await readClients(
		run,
		[...strangers.values()].map(([first]) => first.company),
	);

	const pairs = new Set<string>();
	for (const { company, guests } of clients) {
		const named = new Set(withRows.get(company.id)?.map(idOf));
		const slips = new Slips(guests.filter(({ id }) => !named.has(id)).map(({ email }) => email));
		for (const { email } of strangers.get(company.id) ?? []) {
			const meant = slips.meantBy(email);
			if (meant) pairs.add(`${show(email)} for ${show(meant)} at ${company.label}`);
			await run.pace();
		}
	}
	if (!pairs.size) return;
	run.hint(
		`A new address may be a slip for that of a guest who has no row: ${listed([...pairs], MOST_NAMED)}. It counts as someone else, and that guest keeps what they hold. If they are one person, correct the row.`,
		'warning',
	);
}

// n8n's lint names a literal 'upsert' "Create or Update", but a guest can only be invited.
const UPSERT = 'upsert';

export const upsert: Operation = {
	option: {
		name: 'Invite or Update',
		value: UPSERT,
		action: 'Invite or update guests',
		description:
			'Update the guests whose permissions differ, and invite those who are not guests yet',
	},
	fields: writingForm(inviteeFields(`${REPLACES_NOTICE} ${INVITATION_NOTICE}`), [
		...updateOptions,
		maxRevocationsField,
		switchField(
			'skipInvitations',
			'Skip Invitations',
			'Whether to only report people who are not guests yet. Keep it on for scheduled runs, which would otherwise mail pending invitees every time.',
		),
	]),
	...changesAccess(async (run) => {
		const list = await lookUpGuests(run, { audience: 'invitees' }, async (input) => {
			const { summary, dryRun } = input.options;
			const company = await run.directory.namedCompany(input.company, summary || dryRun);
			return { company, guest: await run.directory.findGuest(company, input.guest) };
		});
		await warnOfMisspelt(run, list.rows);
		return { ...list, rules: { invites: true } };
	}),
};
