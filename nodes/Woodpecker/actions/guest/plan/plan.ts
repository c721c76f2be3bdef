import { getOrCreate } from '../../../base/maps';
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { fold } from '../../../base/text';
import { textOf } from '../../../base/values';
import { permissionsKey } from '../read/permissions';
import {
	inviteeKey,
	isForGuest,
	type GuestWish,
	type Invitation,
	type Outcome,
	type Wish,
} from './outcome';

export interface PlanRules {
	/** Whether people who are not guests are invited, or only reported. */
	invites?: boolean;
	/** Whether guests who are already right are sent too. */
	writesAll?: boolean;
	/** Between items, the later value wins. Inside one list there is no telling which was meant. */
	isOneList?: boolean;
	/** An operation's own reason to fail a row. */
	objectionTo?: (wish: Wish) => Problem | undefined;
}

function detailsOf({ name, permissions }: Wish): string {
	return JSON.stringify([fold(textOf(name)), permissionsKey(permissions)]);
}

/** What is to become of each row of one client, in their order. */
export function planClient(wishes: Wish[], rules: PlanRules): Array<Outcome | Problem> {
	const listKey = ({ item, id }: Wish): string => `${rules.isOneList || item}/${id}`;
	const values = new Map<string, Set<string>>();
	for (const wish of wishes.filter(({ whySkipped }) => !whySkipped))
		getOrCreate(values, listKey(wish), () => new Set()).add(permissionsKey(wish.permissions));
	const [written, previewed] = [new Set<number>(), new Set<number>()];
	// What an earlier try has mailed stands, wherever its row is.
	const invitations = new Map(
		wishes.filter(({ isMailed }) => isMailed).map((wish) => [inviteeKey(wish), detailsOf(wish)]),
	);

	function forGuest(wish: GuestWish): Outcome | Problem {
		const { id, before, permissions, options } = wish;
		const [first, second] = values.get(listKey(wish)) as Set<string>;
		if (second) {
			return new Problem(
				`One ${rules.isOneList ? 'list' : 'item'} gives the same guest different permissions`,
				`Guest ${show(before?.email ?? id)} is given both "${first}" and "${second}". Keep one of them.`,
			);
		}
		// An earlier write may yet fail, so a row that follows one is sent even if it is the same.
		const followsWrite = written.has(id) || (options.dryRun && previewed.has(id));
		const isRight =
			before && permissionsKey(before.guest_permissions) === permissionsKey(permissions);
		if (isRight && !followsWrite && !rules.writesAll && !wish.isTrusted)
			return { kind: 'unchanged', wish };
		(options.dryRun ? previewed : written).add(id);
		return { kind: 'update', wish };
	}

	function forStranger(wish: Wish): Outcome | Problem {
		const { name, email, options } = wish;
		if (!rules.invites || options.skipInvitations) return { kind: 'notInvited', wish };
		if (wish.until?.hasPassed)
			return {
				kind: 'skipped',
				wish,
				reason: 'Their access has expired, so they were not invited.',
			};
		if (!name)
			return new Problem(
				"'Name' has no value",
				`Woodpecker needs a name to invite ${show(email)}.`,
			);
		const details = detailsOf(wish);
		if (getOrCreate(invitations, inviteeKey(wish), () => details) === details)
			return { kind: 'invite', wish: wish as Invitation };
		return new Problem(
			'This person is invited twice with different details',
			`An earlier row invites ${show(email)} with another name or other permissions, and Woodpecker would ignore these. Keep one of the rows.`,
		);
	}

	return wishes.map((wish) => {
		const objection = rules.objectionTo?.(wish);
		if (objection) return objection;
		if (wish.whySkipped) return { kind: 'skipped', wish, reason: wish.whySkipped };
		return isForGuest(wish) ? forGuest(wish) : forStranger(wish);
	});
}
