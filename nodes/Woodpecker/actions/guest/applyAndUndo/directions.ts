// How Apply Changes and Undo Changes turn what was recorded into requested changes.
import type { User } from '../../../api/guests';
import { Problem } from '../../../base/problem';
import { permissionsKey } from '../shared/permissions';
import type { RecordedChange } from './recordedChanges';

/** `expected` is what the recorded run saw the guest hold. */
export type Wanted = { permissions: string[]; expected?: string[] } | { reasonToSkip: string };

export interface Direction {
	/** Why these changes are not for this operation. */
	refusal: (change: RecordedChange) => Problem | undefined;
	wanted: (change: RecordedChange) => Wanted;
}

export const APPLYING: Direction = {
	refusal({ isPreview, isRefused }) {
		if (!isPreview)
			return new Problem(
				'These changes were made already',
				"Apply Changes takes a dry run's changes. To take these back, use 'Undo Changes'.",
			);
		if (!isRefused) return undefined;
		return new Problem(
			'The dry run said that a real run would be refused',
			'Nothing was changed. Mend what it names, and do the dry run again.',
		);
	},
	wanted: ({ from, to }) => ({ permissions: to, expected: from }),
};

export const UNDOING: Direction = {
	refusal: ({ isPreview }) =>
		isPreview
			? new Problem(
					"These are a dry run's changes",
					'They were never made, so there is nothing to undo.',
				)
			: undefined,
	wanted({ id, from, to }) {
		if (from) return { permissions: from, expected: to };
		const reasonToSkip = id
			? 'A trusted ID cannot be taken back, because the run never read what the guest held.'
			: 'An invitation cannot be taken back. Remove the person in Woodpecker.';
		return { reasonToSkip };
	},
};

export function holds({ guest_permissions }: User, permissions: string[]): boolean {
	return permissionsKey(guest_permissions) === permissionsKey(permissions);
}

export function changedSince(
	guest: User,
	expected: string[],
	permissions: string[],
): Problem | undefined {
	if (holds(guest, expected) || holds(guest, permissions)) return undefined;
	return new Problem(
		'This guest has been changed since',
		`They hold "${permissionsKey(guest.guest_permissions)}", which the run never saw. Set their permissions yourself.`,
	);
}
