// Keeps the tables complete: the export, both ends of a night, and the clients of a review.
import { uniqBy } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import { groupBy, lazily } from '../../../base/collections';
import { Problem, raise } from '../../../base/problem';
import { fold, trim } from '../../../base/text';
import { isBlank, show, textOf } from '../../../base/values';
import { sheetText } from '../../../runner/output';
import { addressesInCell, isAddress } from '../../../values/email';
import type { ClientGuests } from '../read/lookUp';
import { accessOf, FOUND_WITHOUT, HOLDING, NONE, NOT_HOLDING, PENDING } from '../record/accessLog';
import { Slips, withoutTag } from '../shared/slips';
import { BY_HAND, type Earlier, type News, type TablePlan, type Wanted } from './tablePlan';
import { keyOf, storedRows, type Cells, type GuestsRow, type Person } from './tables';

const BY_TABLE = 'The table Guests';
const MOST_ROWS_NAMED = 20;
const ENTERED = 'These guests now have a row in the table Guests, with what they hold';
const GONE = 'These were offboarded, so they are not entered, and Sync is to take their Mailboxes';
const NO_SYNC =
	'Sync might revoke the guests of these new clients, which have rows but could not be read. If that lasts, delete the rows of';
const NO_LOG =
	'The table Access Log could not be read. So no client was entered, and only the clients that have rows are covered.';

type Found = Person & { permissions?: string[] };

function peopleAt({ company, guests }: ClientGuests): Wanted[] {
	return guests.map(({ email, name, guest_permissions: permissions }) => ({
		company_id: company.id,
		email,
		name,
		permissions,
		changed: permissions.length > 0,
	}));
}

/** Logs where Woodpecker, or a date in the table, differs from what the log says. */
function logFindings(plan: TablePlan, people: Found[], news: News, isOpening: boolean): void {
	const { tables } = plan;
	for (const person of uniqBy(people, keyOf)) {
		const logged = tables.logged(person);
		const given = tables.given(tables.rowsOf(person));
		const access = [given, tables.toEnter(person)].find((one) => one !== NONE) ?? 'Mailboxes';
		const holds = person.permissions?.includes('mailboxes');
		const last = tables.lastEntry(person, HOLDING, NOT_HOLDING, PENDING);
		const decider = last && !NOT_HOLDING.test(last.what) ? last.decidedBy : BY_HAND;
		const add = (what: string, by: string): number => news.log.push(plan.entry(person, what, by));
		if (holds && isOpening) add(`Holds ${access}`, decider);
		else if (holds && (!logged || logged === NONE)) add(`Found with ${access}`, decider);
		else if (holds && given !== NONE && given !== logged) add(`Keeps ${given}`, BY_TABLE);
		else if (!holds && logged !== NONE) add(FOUND_WITHOUT, logged ? BY_HAND : decider);
	}
}

/** The rows of people who are not guests that may be meant for one client's guests without a row. */
function slipsFor(plan: TablePlan, rowless: Wanted[], strangers: GuestsRow[]): GuestsRow[] {
	const slips = lazily(() => new Slips(rowless.map(({ email }) => email)));
	const byAddress = new Map(rowless.map(({ email }) => [withoutTag(email), email]));
	const company_id = rowless[0]?.company_id;
	return strangers.flatMap((row) => {
		const isHere = row.company_id === company_id;
		const email = isHere ? slips().meantBy(row.email) : byAddress.get(withoutTag(row.email));
		if (!email) return [];
		const cure = `${plan.nameOf(row)} is not a guest, and ${plan.nameOf({ company_id, email })} has no row. Correct the row, or give that guest a row of their own.`;
		return { ...row, problem: new Problem('A row may be meant for another guest', cure) };
	});
}

function addRow(plan: TablePlan, person: Wanted, access: string, news: string): void {
	plan.write(person, access);
	plan.onceWritten.log.push(plan.entry(person, `Row added: ${access}`));
	plan.onceWritten.say(news, `${plan.nameOf(person)} (${access})`);
}

/** The export enters every guest who has no row, and a night only those of a new client. */
export async function enterClients(
	plan: TablePlan,
	coversAll: boolean,
	isExport: boolean,
): Promise<IDataObject> {
	const { tables, news, onceWritten } = plan;
	const { rows, rowsAt, opened, clients } = tables;
	if (!rows.length && !isExport)
		throw new Problem(
			'The table Guests is missing or empty',
			'Nothing was changed. Put its rows back, or run the export again.',
		);
	if (!tables.hasLog) {
		news.say(NO_LOG);
		return { wanted: [], can_sync: true, all_clients: false };
	}
	// An older log. If rows were entered now and the opening entries lost, a half-entered client would look old.
	const isFirstNight = !opened.size && !isExport;
	const covered = clients.rows.filter(
		({ id, active }) => rowsAt.has(id) || (coversAll && active && !isFirstNight),
	);
	const { clients: read, unread } = await plan.readGuests(covered);
	const entriesAt = groupBy(tables.entries, ({ company_id }) => company_id);
	const logOpening = (id: number, { log }: News): void => {
		const what = `Client ${opened.has(id) ? 'renamed' : 'opened'} (ID ${id})`;
		log.push(plan.entry({ company_id: id, email: '' }, what));
	};
	// Nobody holds anything at a client that was deleted.
	for (const id of opened.keys())
		if (!clients.withId(id)) logFindings(plan, entriesAt.get(id) ?? [], news, false);

	// Sync fails every row that keeps a client with rows out, and then revokes nobody for being absent.
	const failing = rows.filter(({ problem }) => problem);
	let canSync = true;
	for (const { company, problem } of unread) {
		news.say(`${sheetText(problem)} So these clients could not be read`, company.label);
		if (opened.has(company.id) || !rowsAt.has(company.id) || failing.length || isExport) continue;
		if (isFirstNight) logOpening(company.id, news);
		else news.say(NO_SYNC, company.label);
		canSync &&= isFirstNight;
	}
	const guests = new Set(read.flatMap(peopleAt).map(keyOf));
	const strangers = read
		.flatMap(({ company }) => rowsAt.get(company.id) ?? [])
		.filter((row) => !row.problem && !guests.has(keyOf(row)) && !tables.entriesOf(row).length);
	const toMend = new Map<number, Problem | undefined>();
	const wanted: Wanted[] = [];

	for (const client of read) {
		const { id, label } = client.company;
		const people = peopleAt(client);
		const rowless = people.filter((person) => !tables.rowsOf(person).length);
		const isNew = !opened.has(id);
		const enters = isExport || tables.isNew(id);
		const inTheWay = enters ? [...failing, ...slipsFor(plan, rowless, strangers)] : failing;
		if (inTheWay.length && (isNew || isExport)) {
			news.say('These clients are not entered until the table Guests is mended', label);
			for (const row of inTheWay) toMend.set(row.id, row.problem);
			continue;
		}
		const own = enters ? onceWritten : news;
		const hasNewName = opened.get(id) !== plan.clientCell(id);
		if (hasNewName) logOpening(id, own);
		logFindings(plan, [...people, ...(entriesAt.get(id) ?? [])], own, hasNewName);
		for (const person of rowless) {
			const access = accessOf(person) === NONE ? NONE : tables.toEnter(person);
			const isOffboarded = access === NONE && accessOf(person) !== NONE;
			if (enters && isOffboarded) news.say(GONE, plan.nameOf(person));
			if (!enters || isOffboarded) wanted.push(person);
			else addRow(plan, person, access, ENTERED);
		}
		if (enters && isNew)
			onceWritten.say(
				'Add a row for each open invitation that has none yet at these new clients, or that guest loses Mailboxes after accepting',
				label,
			);
	}
	for (const [id, problem] of [...toMend].slice(0, MOST_ROWS_NAMED))
		if (problem) news.say(`${sheetText(problem)} This concerns the table Guests`, `row ID ${id}`);
	const isComplete = !unread.length && !toMend.size && !isFirstNight;
	return { wanted, can_sync: canSync, all_clients: coversAll && isComplete };
}

/** `rowless` are the guests who had no row before the Sync. */
export async function closeNight(
	plan: TablePlan,
	rowless: Wanted[],
	summary: Earlier,
): Promise<void> {
	plan.logRun(summary);
	const { counts } = summary;
	if (!counts || counts.failed || counts.would_lose || counts.would_gain) return;
	const lost = new Set(summary.wanted.filter(({ permissions }) => !permissions.length).map(keyOf));
	const people = rowless.filter(
		(person) => !plan.tables.rowsOf(person).length && (!person.changed || lost.has(keyOf(person))),
	);
	for (const person of people.filter(await plan.canHaveRow(people)))
		addRow(
			plan,
			person,
			NONE,
			'These guests had no row in the table Guests, and now have one. They can view campaigns until you remove them in Woodpecker',
		);
}

/** Gives the rows that the table Clients lacks, and each active client's contacts. */
export function listClients(plan: TablePlan, items: Cells[]): IDataObject {
	const { clients } = plan.tables;
	const rows =
		storedRows(items, 'Contact') ??
		raise(
			new Problem(
				'The table Clients could not be read',
				'It needs the columns Client and Contact.',
			),
		);
	const rowsAt = groupBy(rows, ({ Client }) => {
		const [client, another] = clients.matching({ name: trim(textOf(Client)), mayBeId: true });
		return another ? undefined : client?.id;
	});
	for (const { Client } of rowsAt.get(undefined) ?? [])
		if (!isBlank(Client))
			plan.news.say('These rows of the table Clients do not name exactly one client', show(Client));
	const active = clients.rows.filter((client) => client.active);
	for (const { id } of active)
		if (!rowsAt.has(id)) plan.rows.push({ id: 0, Client: plan.clientCell(id), Contact: '' });
	const contactsAt = (id: number): string[] =>
		uniqBy(
			(rowsAt.get(id) ?? []).flatMap(({ Contact }) => addressesInCell(Contact)).filter(isAddress),
			fold,
		);
	return {
		clients: active.map(({ id, name }) => ({
			company: name,
			company_id: id,
			contacts: contactsAt(id),
		})),
	};
}
