import { createHash } from 'node:crypto';
import type { IDataObject } from 'n8n-workflow';

import { Problem } from '../../../base/problem';
import { shorten } from '../../../base/text';
import { textOf } from '../../../base/values';
import type { Invitation } from '../shared/outcome';
import { permissionsKey } from '../shared/permissions';
import { emailOf } from '../shared/requestedChange';
import type { NetChange, Totals } from './totals';

// A run's changes as one word, which users store: docs/maintainers/reference.md has the format.
const PREFIX = 'woodpecker-changes-';
const FORMAT = '1';
const STATUSES = ['updated', 'would_update', 'invited', 'would_invite'];
// Chats read + and / as they like, so Z spells them, and itself.
const SPELLED = ['+', '/', 'Z'];

type Entry = [
	status: number,
	company: number,
	id: number,
	email: string,
	name: string,
	from: string | null,
	to: string,
];

function checksumOf(body: string): string {
	return createHash('sha256').update(body).digest('hex').slice(0, 12);
}

function entriesOf(
	changes: Map<string, NetChange>,
	invitations: Map<string, Invitation>,
	status: number,
): Entry[] {
	return [
		...[...changes.values()]
			.filter(({ from, to }) => !from || permissionsKey(from) !== permissionsKey(to))
			.map(({ change, from, to }): Entry => [
				status,
				change.company.id,
				change.id,
				textOf(emailOf(change)),
				'',
				from?.join() ?? null,
				to.join(),
			]),
		...Array.from(invitations.values(), ({ company, email, name, permissions }): Entry => [
			status + 2,
			company.id,
			0,
			textOf(email),
			textOf(name),
			null,
			permissions.join(),
		]),
	];
}

/** What was written is taken from `written`, because a row can fail after its write has gone through. */
export function changesText(written: Totals, previewed: Totals, isRefused = false): string {
	const changes = [
		...entriesOf(written.made, written.invited, 0),
		...entriesOf(previewed.previewed, previewed.wouldInvite, 1),
	];
	const body = Buffer.from(JSON.stringify({ isRefused, changes }))
		.toString('base64')
		.replaceAll('=', '')
		.replace(/[+/Z]/g, (sign) => `Z${SPELLED.indexOf(sign)}`);
	return `${PREFIX}${FORMAT}-${body}-${checksumOf(body)}`;
}

function rowsOfBody(body: string): IDataObject[] {
	const json = Buffer.from(
		body.replace(/Z(\d)/g, (_, index) => SPELLED[Number(index)]),
		'base64',
	).toString();
	const { isRefused, changes } = JSON.parse(json) as { isRefused: boolean; changes: Entry[] };
	return changes.map(([status, company_id, id, email, name, from, to]) => ({
		status: STATUSES[status],
		company_id,
		id,
		email,
		name,
		previous_permissions: from === null ? undefined : from || 'none',
		[status < 2 ? 'permissions' : 'requested_permissions']: to || 'none',
		would_be_refused: isRefused,
	}));
}

/** The changes that stand anywhere in a text, as output rows. Undefined if it has no such word. */
export function rowsInText(text: string): IDataObject[] | undefined {
	// Mail programs and chats break long words, and may quote each line.
	const [, ...words] = text.replace(/[\s>\p{Cf}]/gu, '').split(PREFIX);
	if (!words.length) return undefined;
	return words.flatMap((word) => {
		const [format, body, end = ''] = word.split('-', 3);
		if (/^\d+$/.test(format) && body && format !== FORMAT) {
			throw new Problem(
				'The changes come from a later release of this node',
				`Their format is number ${shorten(format, 10)}. Update the package.`,
			);
		}
		if (format === FORMAT && body && end.startsWith(checksumOf(body))) return rowsOfBody(body);
		throw new Problem(
			'The changes were cut short or altered',
			'Nothing was changed. Copy the whole text again, from "woodpecker-changes" to the twelve letters and digits after its last hyphen.',
		);
	});
}
