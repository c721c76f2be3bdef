// What each kind of run was asked to do, worked out from the history and not by the node.
// - `may`: by person, the standings that the run may leave in place of the one that it found.
// - `must`: by person, the standing that it has to leave if no request fails.
// - `mustName`: the people whom it cannot serve, and has to name.
// - `wanted`, for a list: by person, the standing that its good rows ask for.
import { changedBy } from './execution';
import { names, reportOf, shownBy } from './report';
import { invitedWith } from './world';

export const emptyMandate = () => ({ may: {}, must: {}, mustName: [] });

function demand(mandate, { key }, standing) {
	mandate.may[key] = [...(mandate.may[key] ?? []), standing];
	mandate.must[key] = standing;
}

export function sheetMandate({ step, people, before, lines, today }) {
	const mandate = emptyMandate();
	let hasBadRow = false;
	for (const { person, permissions, lastDay } of lines) {
		const isGuest = before.ids[person.key];
		const hasExpired = lastDay < today;
		const renews = (other) =>
			other.person === person &&
			other.permissions !== 'maybe' &&
			other.untilInDays &&
			other.lastDay > lastDay;
		if (hasExpired && permissions !== 'maybe' && lines.some(renews)) continue;
		const mayRenew = (other) =>
			other.person === person &&
			(other.permissions === 'maybe' || (!other.untilInDays && other.permissions === 'mailboxes'));
		const isInDoubt = hasExpired && lines.some(mayRenew);
		if (isInDoubt || permissions === 'maybe' || (!isGuest && step.operation !== 'upsert'))
			hasBadRow = true;
		else if (isGuest) demand(mandate, person, hasExpired ? 'none' : permissions);
		else if (!hasExpired) demand(mandate, person, invitedWith(permissions));
	}
	if (step.operation === 'sync')
		for (const person of absentFrom(lines, people))
			if (before.ids[person.key]) demand(mandate, person, 'none');
	// What a bad row does to the others is the matter of ../model.test.ts.
	return { ...mandate, must: hasBadRow ? {} : mandate.must, wanted: mandate.must };
}

/** The people whom a list leaves out at the clients that it names. */
export function absentFrom(lines, people) {
	const listed = lines.map(({ person }) => person);
	return people.filter(
		(person) => !listed.includes(person) && listed.some((one) => one.clientId === person.clientId),
	);
}

export function revokeMandate({ people, before }, email) {
	const mandate = emptyMandate();
	for (const person of people)
		if (person.email === email && before.ids[person.key]) demand(mandate, person, 'none');
	return mandate;
}

export const isApproved = ({ answer }) => answer !== 'declined' && answer !== 'timed out';

/** The people whose rows failed in a dry run, as far as Apply Changes gets to see them. */
export function failedIn(dryRun) {
	if (!dryRun.step.summary && dryRun.step.onError === 'continueErrorOutput') return [];
	const { failures } = reportOf(dryRun);
	const listed = dryRun.lines.map(({ person }) => person);
	return listed.filter((person) => failures.some((text) => names(text, person)));
}

export function hasExpiredSince(dryRun, person, today) {
	const own = dryRun.lines.filter((one) => one.person === person && one.permissions !== 'maybe');
	// A last row that had expired already gives way to its renewal.
	const line = own.findLast(({ lastDay }) => lastDay >= dryRun.today) ?? own.at(-1);
	return dryRun.wanted[person.key] !== 'none' && line.lastDay < today;
}

export function applyMandate({ step, people, before, today }, dryRun) {
	const mandate = emptyMandate();
	if (!isApproved(step) || people !== dryRun.people) return mandate;
	mandate.mustName.push(...failedIn(dryRun));
	for (const person of shownBy(dryRun)) {
		const idThen = dryRun.before.ids[person.key];
		const idNow = before.ids[person.key];
		// An invitation does nothing to someone who has become a guest since.
		if (!idThen && idNow) continue;
		if (idThen !== idNow || hasExpiredSince(dryRun, person, today)) mandate.mustName.push(person);
		else demand(mandate, person, dryRun.wanted[person.key]);
	}
	return mandate;
}

/** Whether the run has sent another value for this guest, and Woodpecker did not plainly refuse. */
function mayHaveChanged({ before, requests }, { key }) {
	return requests
		.filter(({ method, status }) => method === 'PUT' && status !== 403)
		.flatMap(({ body }) => body?.guests ?? [])
		.filter(({ id }) => id === before.ids[key])
		.some(({ permissions }) => (permissions.join() || 'none') !== before.standings[key]);
}

export function undoMandate({ people, before }, earlier) {
	const mandate = emptyMandate();
	if (people !== earlier.people) return mandate;
	for (const person of people.filter(({ key }) => earlier.before.ids[key])) {
		const { key } = person;
		const isStillThere = before.ids[key] === earlier.before.ids[key];
		if (changedBy(earlier).includes(person)) {
			if (isStillThere) demand(mandate, person, earlier.before.standings[key]);
			else mandate.mustName.push(person);
		} else if (isStillThere && mayHaveChanged(earlier, person)) {
			// Undo cannot tell a write whose answer was lost from a later decision.
			mandate.may[key] = [earlier.before.standings[key]];
		}
	}
	return mandate;
}
