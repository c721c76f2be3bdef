// The list that a dry run or a real run is given.
import { DAY_MS } from './world';

/** Finds a person for each drawn row, among those who are guests now or those who are not. */
export function linesOf(step, world) {
	const { ids } = world.snapshot();
	const guests = world.people.filter(({ key }) => ids[key]);
	const strangers = world.people.filter((person) => !guests.includes(person));
	const newcomers = step.operation === 'upsert' ? step.newcomers : [];
	const lines = [];
	for (const row of [...step.rows, ...newcomers.map((one) => ({ ...one, about: 'a stranger' }))]) {
		const wanted = row.about === 'a stranger' ? strangers : guests;
		const choice = wanted.length ? wanted : world.people;
		const above = row.about === 'the guest above' && lines.at(-1)?.person;
		const person = above || choice[row.who % choice.length];
		// Sync and invitations refuse two rows that disagree. Elsewhere the last one counts.
		const mayRepeat = step.operation !== 'sync' && guests.includes(person);
		if (!mayRepeat && lines.some((line) => line.person === person)) continue;
		const { permissions, untilInDays } = row;
		const lastDay = untilInDays ? world.days + untilInDays : Infinity;
		lines.push({ person, permissions, untilInDays, lastDay });
	}
	return lines;
}

function untilCell(untilInDays, untilAs, now) {
	if (!untilInDays) return '';
	const moment = new Date(now + untilInDays * DAY_MS).toISOString();
	return untilAs === 'day' ? moment.slice(0, 10) : moment;
}

export function itemsOf(lines, { clientsBy, untilAs }, now) {
	return lines.map(({ person, permissions, untilInDays }) => ({
		Client: person[clientsBy],
		Email: person.email,
		Name: person.name,
		Permissions: permissions,
		Until: untilCell(untilInDays, untilAs, now),
	}));
}
