// Two Woodpecker accounts, and what happens to them while the node is not running.
import { company, guest, sampleAgency } from '../../standIn/data';

const realNow = Date.now;

export const DAY_MS = 86_400_000;
export const NO_GUEST = 'no guest';
export const invitedWith = (permissions) => `invited with ${permissions}`;

// No ID looks like an HTTP status, so a text that holds one does name the client.
export const CLIENT_IDS = [611, 622, 633];
const CLIENT_NAMES = [
	['Acme, Ltd', 'Borealis', 'Café Müller'],
	['Dynamo', 'Everest', 'Fjord'],
];
/** These go to the clients in turn, so annabel is at all three and benedict at two. */
export const NAMES = [
	...['annabel', 'annabel', 'annabel'],
	...['benedict', 'benedict', 'cornelia'],
	...['dimitri', 'esperanza', 'fitzgerald'],
	...['gwendolyn', 'hieronymus', 'isadora'],
];

/** A person is an address at one client, whether or not they are a guest there. */
function peopleOf(clientNames) {
	return NAMES.map((name, n) => {
		const email = `${name}@example.com`;
		const clientName = clientNames[n % CLIENT_IDS.length];
		const clientId = CLIENT_IDS[n % CLIENT_IDS.length];
		return { key: `${email} at ${clientName}`, name, email, clientId, clientName };
	});
}

/** The second account has the first one's client IDs and guest IDs, but for other names. */
function accountOf(number, standings) {
	const people = peopleOf(CLIENT_NAMES[number]);
	const companies = CLIENT_IDS.map((id, n) => company(id, CLIENT_NAMES[number][n]));
	people.forEach(({ email, clientId }, n) => {
		if (standings[n] === NO_GUEST) return;
		const id = 7001 + ((n + number * CLIENT_IDS.length) % people.length);
		const { users } = companies.find((client) => client.id === clientId);
		users.push(guest(id, standings[n] === 'none' ? [] : [standings[n]], email));
	});
	return { people, state: { ...sampleAgency(), nextId: 8001 + number * 1000, companies } };
}

export class World {
	/** How far the clock is ahead of the real one. */
	days = 0;
	account;
	private otherAccount;

	constructor(
		readonly woodpecker,
		standings,
	) {
		this.account = accountOf(0, standings);
		this.otherAccount = accountOf(1, standings);
		woodpecker.state = this.account.state;
	}

	get now() {
		return realNow() + this.days * DAY_MS;
	}

	get people() {
		return this.account.people;
	}

	/** What each person has now, and the ID of each guest, by their keys. */
	snapshot() {
		const standings = {};
		const ids = {};
		for (const { key, email, clientId } of this.people) {
			const { users, invitations } = this.woodpecker.company(clientId);
			const user = users.find((one) => one.email === email);
			const invitation = invitations.find((one) => one.email === email);
			const held = (user ?? invitation)?.guest_permissions.join() || 'none';
			if (user) standings[key] = held;
			else standings[key] = invitation ? invitedWith(held) : NO_GUEST;
			ids[key] = user?.id;
		}
		return { standings, ids };
	}

	swapAccount() {
		[this.account, this.otherAccount] = [this.otherAccount, this.account];
		this.woodpecker.state = this.account.state;
	}

	remove({ email, clientId }) {
		const client = this.woodpecker.company(clientId);
		client.users = client.users.filter((user) => user.email !== email);
		client.invitations = client.invitations.filter((user) => user.email !== email);
	}

	/** Someone who was a guest already comes back under a new ID. */
	join(person, permissions) {
		this.remove(person);
		const user = guest(this.woodpecker.state.nextId++, permissions, person.email);
		this.woodpecker.company(person.clientId).users.push(user);
	}

	/** With none pending, every invitation that a run sends shows in the snapshot after it. */
	withdrawInvitations() {
		for (const client of this.woodpecker.state.companies) client.invitations = [];
		this.woodpecker.state.mails = [];
	}

	/** Runs `action` on a copy of the account, which is then thrown away. */
	async onCopy(action) {
		this.woodpecker.state = structuredClone(this.account.state);
		await action();
		this.woodpecker.state = this.account.state;
	}
}
