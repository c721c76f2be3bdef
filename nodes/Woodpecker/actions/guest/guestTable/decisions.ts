// A person's decision on its way into the tables. Of two decisions, the last stands.
import { findLast, partition, uniqBy } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import { groupBy } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { fold, trim } from '../../../base/text';
import { dayAt, type Clock } from '../../../values/date';
import {
	accessOf,
	NONE,
	OFFBOARDED,
	ROW_ADDED,
	ROW_CHANGED,
	untilIn,
	type Access,
} from '../record/accessLog';
import { changesText, checksumsIn, runsInText } from '../record/changesText';
import { ageNote, type RecordedRun } from '../record/recordedRun';
import { endText } from '../report/summaryTable';
import type { Earlier, TablePlan, Wanted } from './tablePlan';
import { addressOf, keyOf, type GuestsRow, type Person, type Tables } from './tables';

const NO_ROW =
	'These get no row, so their access may not end by itself on that day. The table Guests is missing or empty, has no column Until, or has no rows for their client';
const MAY_HAVE_ROW =
	'A row of the table Guests whose client cannot be told may give these their access back. Correct its Client, and set it to none if it is theirs';
const WRITTEN = 'their row in the table Guests was changed in the meantime';
const GONE = 'they were offboarded in the meantime';

type Reasons = Map<string, string>;

function withAccess(person: Wanted, access: Access): Wanted {
	return { ...person, permissions: access === NONE ? [] : ['mailboxes'], until: untilIn(access) };
}

function versionOf(rows: GuestsRow[]): string {
	return rows.map(({ id, writtenAt }) => `${id} ${writtenAt}`).join();
}

/** Where someone who asks for access is a guest. The client that they name decides only between several. */
async function placesOf(plan: TablePlan, asked: Wanted): Promise<Wanted[]> {
	const { clients } = plan.tables;
	const named = clients.matching({ name: trim(asked.company ?? ''), mayBeId: true });
	for (const candidates of [named, clients.rows]) {
		const read = await plan.readGuests(candidates.filter(({ active }) => active));
		if (read.unread.length) throw read.unread[0].problem;
		const places = read.clients.flatMap(({ company, guests }) =>
			guests
				.filter(({ email }) => addressOf(email) === addressOf(asked.email))
				.map(({ id, email, name, guest_permissions }) => ({
					...asked,
					company: company.name,
					company_id: company.id,
					id,
					email,
					name,
					changed: !guest_permissions.length,
				})),
		);
		if (places.length) return places;
	}
	return [];
}

/** A request never shortens what the table gives, and a file without dates leaves the ends as they are. */
async function asAsked(plan: TablePlan, wanted: Wanted[]): Promise<Wanted[]> {
	const { tables } = plan;
	const isRequest = wanted.length === 1 && !wanted[0].company_id;
	const hasDates = wanted.some(({ until }) => until);
	return (isRequest ? await placesOf(plan, wanted[0]) : wanted).map((person) => {
		const [access, given] = [accessOf(person), tables.given(tables.rowsOf(person))];
		const stays = isRequest ? tables.end(given) > tables.end(access) : !hasDates;
		if (!stays || access === NONE || !tables.grants(given)) return person;
		if (!isRequest && untilIn(given))
			plan.news.say(
				'No date was given, so these keep their end. To take it away, empty their Until in the table Guests',
				`${plan.nameOf(person)} (${tables.inWords(given)})`,
			);
		return withAccess(person, given);
	});
}

/** The rows as they were before the runs in a text, with those whom Undo Changes would change. */
function asBefore(plan: TablePlan, undone: Wanted[], text: string, reasons: Reasons): Wanted[] {
	const { tables } = plan;
	if (!tables.hasLog)
		throw new Problem(
			'The table Access Log could not be read',
			'Nothing was changed, because only the log says what was decided since that run.',
		);
	const runs = checksumsIn(text);
	const starts = runsInText(text).map((run) => run.madeAt ?? 0);
	const madeAt = Math.min(...starts);
	if (madeAt && runs.length) plan.news.say(ageNote(madeAt, tables.clock));
	const people = new Map(
		undone.map((person): [string, Wanted] => [keyOf(person), { ...person, keeps_row: true }]),
	);
	const ofRun = tables.entries.filter(({ what }) =>
		runs.includes(ROW_CHANGED.exec(what)?.[2] ?? ''),
	);
	const entries = new Map(uniqBy(ofRun, keyOf).map((entry) => [keyOf(entry), entry]));
	for (const [key, { company_id, email, what }] of entries) {
		const person = people.get(key) ?? { company_id, email, permissions: [], changed: false };
		const before = ROW_CHANGED.exec(what)?.[1] ?? NONE;
		people.set(key, withAccess({ ...person, keeps_row: false }, before));
	}
	for (const [key, person] of people) {
		const [offboarding, entry] = [tables.lastOffboarding(person), entries.get(key)];
		const rows = tables.rowsOf(person);
		// Rows are written before their entries. Neither the run's own nor a night's is a later decision.
		const own = findLast(
			tables.entriesOf(person),
			({ when, what }) => starts.includes(when) || ROW_ADDED.test(what),
		);
		const since = entry?.writtenAt ?? Math.max(madeAt || Infinity, own?.writtenAt ?? 0);
		const isWritten = rows.some(({ writtenAt }) => writtenAt > since);
		// Someone may have mended a night's row before taking the night back.
		const agrees = tables.grants(tables.given(rows)) === (accessOf(person) !== NONE);
		if (offboarding && (entry ? offboarding.id > entry.id : offboarding.writtenAt >= madeAt))
			reasons.set(key, GONE);
		else if (entry ? isWritten || !rows.length : isWritten && !agrees) reasons.set(key, WRITTEN);
		else if (!entry && person.changed && !agrees)
			plan.news.say(
				'That run did not change the rows of these guests. Mend them in the table Guests, or the next Sync follows them again',
				plan.nameOf(person),
			);
	}
	return [...people.values()];
}

/** Why what was decided since the page was made comes first. */
function overruled(
	tables: Tables,
	person: Wanted,
	{ lastEntry, hadLog }: NonNullable<Earlier['seen']>,
	grants: boolean,
): string | undefined {
	const { seen = { rows: '', access: NONE } } = person;
	const added = tables.lastEntry(person, ROW_ADDED);
	const since = added && added.id > lastEntry ? added.writtenAt : undefined;
	const rows = tables.rowsOf(person).filter(({ writtenAt }) => !since || writtenAt > since);
	const given = tables.given(rows);
	if (!grants)
		return tables.grants(given) && tables.end(given) > tables.end(seen.access)
			? WRITTEN
			: undefined;
	if ((tables.lastOffboarding(person)?.id ?? 0) > lastEntry) return GONE;
	if (versionOf(rows) !== seen.rows) return WRITTEN;
	// An offboarding writes a person's rows, but of someone without any only the log knows.
	return tables.hasLog || !hadLog || rows.length
		? undefined
		: 'the table Access Log could not be read';
}

/** The dry run's text for these people alone, each grant with the end that its row will have. */
function changesFor(people: Wanted[], run: RecordedRun, { now, timeZone }: Clock): string {
	const byGuest = new Map(
		people.map((one) => [`${one.company_id}/${one.id ?? fold(one.email)}`, one]),
	);
	const changes = run.changes.flatMap((change) => {
		const person = byGuest.get(
			`${change.companyId}/${change.kind === 'update' ? change.id : fold(change.email)}`,
		);
		return person
			? { ...change, email: person.email, until: change.to.length ? person.until : change.until }
			: [];
	});
	return changesText({ madeAt: now, timeZone, ...run, changes });
}

/** Before a page is shown, and with its own output again before anything is applied. */
export async function compare(
	plan: TablePlan,
	earlier: Earlier,
	takenBack: string,
): Promise<IDataObject> {
	const { tables, news } = plan;
	const { seen } = earlier;
	const { timeZone } = tables.clock;
	const [run] = runsInText(earlier.changes);
	const reasons: Reasons = new Map();
	let people = run?.isRefused ? [] : earlier.wanted;
	if (seen?.rows && !tables.rows.length)
		throw new Problem(
			'The table Guests is missing or empty',
			'Nothing was changed, because only the table says what was decided since the page was made.',
		);
	if (seen) {
		const granted = new Set(
			run?.changes.map(
				(one) => one.kind === 'update' && one.to.length && `${one.companyId}/${one.id}`,
			),
		);
		for (const person of people) {
			const grants = accessOf(person) !== NONE || granted.has(`${person.company_id}/${person.id}`);
			const reason = overruled(tables, person, seen, grants);
			if (reason) reasons.set(keyOf(person), reason);
		}
	} else if (takenBack && !run?.isRefused) people = asBefore(plan, people, takenBack, reasons);
	else people = await asAsked(plan, people);

	const canHaveRow = await plan.canHaveRow(people);
	const described = people.map((person) => {
		const rows = tables.rowsOf(person);
		const [access, given] = [accessOf(person), tables.given(rows)];
		const leftAt = tables.lastOffboarding(person)?.writtenAt;
		return {
			...person,
			seen: person.seen ?? { rows: versionOf(rows), access: given },
			reason: reasons.get(keyOf(person)),
			row_gives: tables.inWords(given),
			row_changes: access !== given && !person.keeps_row && canHaveRow(person),
			has_row: canHaveRow(person),
			has_it:
				access !== NONE &&
				tables.end(given) >= tables.end(access) &&
				(seen ? tables.grants(tables.logged(person) ?? NONE) : !person.changed),
			offboarded: leftAt && endText({ text: dayAt(leftAt, timeZone) }, timeZone),
		};
	});
	const [leftOut, others] = partition(described, ({ reason }) => reason);
	const [wanted, unchanged] = partition(
		others,
		(one) => one.changed || one.row_changes || tables.mayKeep(one),
	);
	for (const one of leftOut)
		news.say(`These are left out, because ${one.reason}`, plan.nameOf(one));
	for (const one of others) {
		if (one.until && !one.has_row && accessOf(one) !== NONE) news.say(NO_ROW, plan.nameOf(one));
		if (seen) continue;
		if (one.row_changes)
			news.say(
				'The table Guests, which the nightly Sync follows, will change for',
				`${plan.nameOf(one)} (${tables.inWords(accessOf(one))}, in place of ${one.row_gives})`,
			);
		if (one.offboarded && one.changed && accessOf(one) !== NONE)
			news.say('These were offboarded', `${plan.nameOf(one)} (on ${one.offboarded})`);
	}
	return {
		wanted,
		left_out: leftOut,
		unchanged,
		can_apply: wanted.length > 0,
		changes: run && changesFor(wanted, run, tables.clock),
		seen: seen ?? {
			rows: tables.rows.length,
			lastEntry: tables.entries.at(-1)?.id ?? 0,
			hadLog: tables.hasLog,
		},
	};
}

/** Rows that already say so are written too, because that overrules the pages that are open. */
function changeRows(
	plan: TablePlan,
	person: Person,
	access: Access,
	rows: GuestsRow[],
	summary: Earlier,
	given = plan.tables.given(rows),
): void {
	const { tables, onceWritten } = plan;
	plan.write(person, access, rows);
	if (given === access) return;
	const [run] = checksumsIn(summary.changes);
	onceWritten.log.push(
		plan.entry(person, `Row changed from ${given} to ${access}${run ? ` (run ${run})` : ''}`),
	);
	onceWritten.say(
		'The table Guests, which the nightly Sync follows, was changed for',
		`${plan.nameOf(person)} (${tables.inWords(access)})`,
	);
}

function logRealRun(plan: TablePlan, summary: Earlier): void {
	const changes = runsInText(summary.changes).flatMap((run) => run.changes);
	if (changes.some(({ stage }) => stage === 'previewed'))
		throw new Problem(
			"'Summary' is that of a dry run",
			'Nothing has changed in Woodpecker, so the tables stay as they are.',
		);
	plan.logRun(summary);
}

/** A grant gets its row only if Woodpecker has confirmed it. A revocation always does, so that Sync tries again. */
export async function record(plan: TablePlan, wanted: Wanted[], summary: Earlier): Promise<void> {
	const { tables, news } = plan;
	logRealRun(plan, summary);
	const confirmed = new Map(summary.wanted.map((person) => [keyOf(person), person]));
	const people = wanted.filter(({ keeps_row, email }) => !keeps_row && email);
	const canHaveRow = await plan.canHaveRow(people);
	for (const person of people) {
		const access = accessOf(person);
		const done = confirmed.get(keyOf(person));
		if (tables.grants(access) && person.changed && !done?.permissions.length) {
			news.say(
				'Woodpecker has not confirmed the access of these guests, so their rows stay as they are',
				plan.nameOf(person),
			);
		} else if (canHaveRow(person)) {
			const rows = tables.rowsOf(person);
			const { id, changed } = done ?? person;
			// A night would have entered this holder, so an undo must not leave a row that says none.
			const isUnlisted = !rows.length && id && changed === (access === NONE);
			const held = isUnlisted && tables.isNew(person.company_id) ? tables.toEnter(person) : NONE;
			const withoutRow = held === NONE ? 'no row' : `unlisted ${held}`;
			changeRows(plan, person, access, rows, summary, rows.length ? undefined : withoutRow);
			const hasHeld = done
				? !done.changed
				: !person.changed && tables.grants(tables.logged(person) ?? NONE);
			if (hasHeld && access !== NONE && access !== tables.logged(person))
				plan.onceWritten.log.push(plan.entry(person, `Keeps ${access}`));
		} else if (tables.mayKeep(person)) news.say(MAY_HAVE_ROW, plan.nameOf(person));
		else if (person.until) news.say(NO_ROW, plan.nameOf(person));
	}
}

/** It adds no row, and finds the person's rows even where their client cannot be told. */
export function offboard(plan: TablePlan, email: string, summary: Earlier): void {
	const { rows } = plan.tables;
	plan.news.log.push(plan.entry({ email }, OFFBOARDED));
	logRealRun(plan, summary);
	if (!rows.length)
		plan.news.say(
			'The table Guests is missing or empty. Any row that gives this person access has to say none, or the next Sync gives it back.',
		);
	const own = rows.filter((row) => addressOf(row.email) === addressOf(email));
	for (const ofClient of groupBy(own, ({ company_id, company }) => company_id ?? company).values())
		changeRows(plan, ofClient[0], NONE, ofClient, summary);
}
