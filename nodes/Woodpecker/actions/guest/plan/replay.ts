// How Apply Changes and Undo Changes turn what was recorded into wishes.
import type { User } from '../../../api/guests';
import { Problem } from '../../../base/problem';
import { permissionsKey } from '../read/permissions';
import type { RecordedChange } from '../read/recordedChanges';
import type { Wish } from './outcome';

export interface Direction {
	/** Why these changes are not for this operation. */
	refusal: (change: RecordedChange) => Problem | undefined;
	wishOf: (change: RecordedChange) => Pick<Wish, 'permissions' | 'expected' | 'whySkipped'>;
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
	wishOf: ({ from, to }) => ({ permissions: to, expected: from }),
};

export const UNDOING: Direction = {
	refusal: ({ isPreview }) =>
		isPreview
			? new Problem(
					"These are a dry run's changes",
					'They were never made, so there is nothing to undo.',
				)
			: undefined,
	wishOf({ id, from, to }) {
		if (from) return { permissions: from, expected: to };
		const whySkipped = id
			? 'A trusted ID cannot be taken back, because the run never read what the guest held.'
			: 'An invitation cannot be taken back. Remove the person in Woodpecker.';
		return { permissions: [], whySkipped };
	},
};

function holds({ guest_permissions }: User, permissions: string[]): boolean {
	return permissionsKey(guest_permissions) === permissionsKey(permissions);
}

/** An invitation would not change someone who has become a guest since, and so neither does its replay. */
export function sparingAccepted(wish: Wish): Wish {
	const { before, expected, permissions } = wish;
	if (!before || expected || holds(before, permissions)) return wish;
	return {
		...wish,
		whySkipped: 'This person is a guest already, whom an invitation does not change.',
	};
}

export function changedSince({ before, expected, permissions }: Wish): Problem | undefined {
	if (!before || !expected || holds(before, expected) || holds(before, permissions))
		return undefined;
	return new Problem(
		'This guest has been changed since',
		`They hold "${permissionsKey(before.guest_permissions)}", which the run never saw. Set their permissions yourself.`,
	);
}
