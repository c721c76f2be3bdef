// Keeps the tables complete: the export, both ends of a night, and the clients of a review.
import { findLast, union, uniqBy } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import { groupBy } from '../../../base/collections';
import { Problem, raise } from '../../../base/problem';
import { fold, listed, trim } from '../../../base/text';
import { isBlank, show, textOf } from '../../../base/values';
import { addressesInCell, isAddress } from '../../../values/email';
import type { ClientGuests } from '../read/lookUp';
import {
	accessOf,
	FOUND_WITHOUT,
	HOLDING,
	NONE,
	NOT_HOLDING,
	PENDING,
	type Access,
} from '../record/accessLog';
import { Slips, withoutTag } from '../shared/slips';
import { BY_HAND, type Earlier, type News, type TablePlan, type Wanted } from './tablePlan';
import { keyOf, storedRows, type Cells, type GuestsRow, type Tables } from './tables';

const BY_TABLE = 'The table Guests';
const NO_LOG =
	'The table Access Log could not be read. So no client was entered, and only the clients that have rows are covered.';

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
function logFindings(plan: TablePlan, people: Wanted[], news: News, isOpening: boolean): void {
	const { tables } = plan;
	for (const person of people) {
		const logged = tables.logged(person);
		const given = tables.given(tables.rowsOf(person));
		const access = given === NONE ? 'Mailboxes' : given;
		const holds = accessOf(person) !== NONE;
		const last = findLast(tables.entriesOf(person), ({ what }) =>
			[HOLDING, NOT_HOLDING, PENDING].some((kind) => kind.test(what)),
		);
		const decider = last && !NOT_HOLDING.test(last.what) ? last.decidedBy : BY_HAND;
		const add = (what: string, by: string): number => news.log.push(plan.entry(person, what, by));
		if (holds && isOpening) add(`Holds ${access}`, decider);
		else if (holds && (!logged || logged === NONE)) add(`Found with ${access}`, decider);
		else if (holds && given !== NONE && given !== logged) add(`Keeps ${given}`, BY_TABLE);
		else if (!holds && logged !== NONE) add(FOUND_WITHOUT, logged ? BY_HAND : decider);
	}
}

/** The rows that may have been meant for a guest who has none. Sync fails them too. */
function slipsIn(
	tables: Tables,
	read: ClientGuests[],
): Record<'misspelt' | 'misplaced', GuestsRow[]> {
	const people = read.flatMap(peopleAt);
	const known = new Set(people.map(keyOf));
	const rowless = people.filter((person) => !tables.rowsOf(person).length);
	const addresses = new Set(rowless.map(({ email }) => withoutTag(email)));
	const strangers = tables.rows.filter((row) => !known.has(keyOf(row)));
	const misspelt = [...groupBy(strangers, ({ company_id }) => company_id)].flatMap(([id, rows]) => {
		const slips = new Slips(rowless.flatMap((one) => (one.company_id === id ? one.email : [])));
		return rows.filter(({ email }) => slips.meantBy(email));
	});
	return { misspelt, misplaced: strangers.filter(({ email }) => addresses.has(withoutTag(email))) };
}

function addRow(plan: TablePlan, person: Wanted, access: Access, news: string): void {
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
	for (const { company, problem } of unread) {
		if (rowsAt.has(company.id))
			throw problem.after(`The guests of the client ${company.label} could not be read.`);
		news.say(
			'The guests of these clients could not be read, so the clients without rows are left alone',
			company.label,
		);
	}
	const { misspelt, misplaced } = slipsIn(tables, read);
	const failing = union(
		rows.filter(({ problem }) => problem),
		misspelt,
		misplaced,
	);
	// Sync's options or scope can excuse other faults, and it would then revoke those who were not entered.
	const syncFailsToo =
		misspelt.length > 0 || rows.some(({ company_id, email }) => !company_id || !isAddress(email));
	const entriesAt = groupBy(tables.entries, ({ company_id }) => company_id);
	const wanted: Wanted[] = [];
	let [canSync, isComplete] = [true, !unread.length && !isFirstNight];

	for (const client of read) {
		const { id, label } = client.company;
		const people = peopleAt(client);
		const rowless = people.filter((person) => !tables.rowsOf(person).length);
		const isNew = !opened.has(id);
		const enters = isExport || (isNew && !isFirstNight);
		if (failing.length && (isNew || isExport)) {
			news.say(
				`No client is entered until these rows of the table Guests are mended (${listed(
					failing.map((row) => `ID ${row.id}`),
					20,
				)}). That leaves out`,
				label,
			);
			isComplete = false;
			if (enters && rowsAt.has(id) && rowless.some(({ changed }) => changed))
				canSync &&= syncFailsToo;
			continue;
		}
		const own = enters ? onceWritten : news;
		if (opened.get(id) !== plan.clientCell(id))
			own.log.push(
				plan.entry(
					{ company_id: id, email: '' },
					`Client ${isNew ? 'opened' : 'renamed'} (ID ${id})`,
				),
			);
		const removed = (entriesAt.get(id) ?? []).map(({ email }) => ({
			company_id: id,
			email,
			permissions: [],
			changed: false,
		}));
		logFindings(plan, uniqBy([...people, ...removed], keyOf), own, isNew);
		if (!enters) wanted.push(...rowless);
		else
			for (const person of rowless)
				addRow(
					plan,
					person,
					accessOf(person),
					'These guests now have a row in the table Guests, with what they hold',
				);
		if (enters && isNew)
			onceWritten.say(
				'Add a row for each invitation that is still open at these new clients, or that guest loses Mailboxes after accepting',
				label,
			);
	}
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
