import { getOrCreate } from '../../../base/maps';
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { fold } from '../../../base/text';
import { skip, type Invitation, type Outcome } from '../shared/outcome';
import { permissionsKey } from '../shared/permissions';
import {
	emailOf,
	inviteeKey,
	type GuestChange,
	type RequestedChange,
	type Stranger,
} from '../shared/requestedChange';

export interface PlanRules {
	/** Whether people who are not guests are invited, or only reported. */
	invites?: boolean;
	/** Between items, the later value wins. Inside one list there is no telling which was meant. */
	isOneList?: boolean;
}

function detailsOf({ name, permissions }: Invitation): string {
	return JSON.stringify([fold(name), permissionsKey(permissions)]);
}

/** Decides what is to become of the rows of one client. Ask for them in their order. */
export class ClientPlan {
	private readonly valuesInList = new Map<string, Set<string>>();
	private readonly written = new Set<number>();
	private readonly previewed = new Set<number>();
	private readonly invitations = new Map<string, string>();

	/** `mailed` is what an earlier try has sent, or may have. It stands, wherever its row is. */
	constructor(
		changes: RequestedChange[],
		private readonly rules: PlanRules,
		mailed: Invitation[],
	) {
		for (const change of changes) {
			if (change.kind === 'knownGuest' || change.kind === 'trustedId')
				this.valuesFor(change).add(permissionsKey(change.permissions));
		}
		for (const invitation of mailed)
			this.invitations.set(inviteeKey(invitation), detailsOf(invitation));
	}

	outcomeOf(change: RequestedChange): Outcome {
		if (change.kind === 'leftAlone') return { kind: 'skipped', change };
		return change.kind === 'stranger' ? this.forStranger(change) : this.forGuest(change);
	}

	private valuesFor({ item, id }: GuestChange): Set<string> {
		const key = this.rules.isOneList ? String(id) : `${item}/${id}`;
		return getOrCreate(this.valuesInList, key, () => new Set());
	}

	private forGuest(change: GuestChange): Outcome {
		const { id, permissions, options } = change;
		const [first, second] = this.valuesFor(change);
		if (second) {
			throw new Problem(
				`One ${this.rules.isOneList ? 'list' : 'item'} gives the same guest different permissions`,
				`Guest ${show(emailOf(change) ?? id)} is given both "${first}" and "${second}". Keep one of them.`,
			);
		}
		// An earlier write may yet fail, so a row that follows one is sent even if it is the same.
		const followsWrite = this.written.has(id) || (options.dryRun && this.previewed.has(id));
		if (change.kind === 'knownGuest' && !change.previewsTrustedId) {
			const isRight =
				permissionsKey(change.guest.guest_permissions) === permissionsKey(permissions);
			if (isRight && !followsWrite) return { kind: 'unchanged', change };
		}
		if (options.dryRun) this.previewed.add(id);
		else this.written.add(id);
		return { kind: 'update', change };
	}

	private forStranger(change: Stranger): Outcome {
		const { name, email, options, until } = change;
		if (!this.rules.invites || options.skipInvitations) return { kind: 'notInvited', change };
		if (until?.hasPassed)
			return skip(change, 'Their access has expired, so they were not invited.');
		if (!name)
			throw new Problem("'Name' has no value", `Woodpecker needs a name to invite ${show(email)}.`);
		const invitation = { ...change, name };
		const details = detailsOf(invitation);
		const firstDetails = getOrCreate(this.invitations, inviteeKey(change), () => details);
		if (firstDetails === details) return { kind: 'invite', change: invitation };
		throw new Problem(
			'This person is invited twice with different details',
			`An earlier row invites ${show(email)} with another name or other permissions, and Woodpecker would ignore these. Keep one of the rows.`,
		);
	}
}
