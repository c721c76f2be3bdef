// What the Data table nodes are to write, and what a mail says of it.
import { mapKeys, pick } from 'lodash';
import { DateTime } from 'luxon';
import type { IDataObject } from 'n8n-workflow';
import { z } from 'zod';

import type { Company } from '../../../api/companies';
import { getOrCreate, groupBy } from '../../../base/collections';
import { listed } from '../../../base/text';
import type { ClientGuests, UnreadClient } from '../read/lookUp';
import {
	FOUND_WITHOUT,
	LOST,
	NONE,
	untilIn,
	type Access,
	type LogEntry,
} from '../record/accessLog';
import { paragraphs } from '../report/summaryTable';
import { holdsPermission } from '../shared/permissions';
import { clientCell, sheetRow } from '../shared/sheetRow';
import { keyOf, type GuestsRow, type Person, type Tables } from './tables';

export const BY_HAND = 'Someone in Woodpecker';
const MOST_NAMED = 200;

export const wantedPerson = z.object({
	company: z.string().optional(),
	company_id: z.number().optional(),
	id: z.number().optional(),
	email: z.string().default(''),
	name: z.string().optional(),
	permissions: z.array(z.string()),
	until: z
		.string()
		.regex(/^\d{4}-\d\d-\d\d(?:T\S+Z)?$/)
		.optional(),
	/** Whether Woodpecker has to change too. */
	changed: z.boolean().default(true),
	/** Whether the table stays as it is. */
	keeps_row: z.boolean().optional(),
	/** Their rows when the page was made. */
	seen: z.object({ rows: z.string(), access: z.string() }).optional(),
});
export type Wanted = z.output<typeof wantedPerson>;

/** A summary, or the output of an earlier step. */
export const earlierOutput = z.object({
	wanted: z.array(wantedPerson).default([]),
	changes: z.string().default(''),
	log: z
		.array(z.object({ When: z.string(), Who: z.string(), Client: z.string(), What: z.string() }))
		.default([]),
	counts: z.record(z.string(), z.number()).optional(),
	seen: z.object({ rows: z.number(), lastEntry: z.number(), hadLog: z.boolean() }).optional(),
});
export type Earlier = z.output<typeof earlierOutput>;

export type ReadGuests = (
	clients: Company[],
) => Promise<{ clients: ClientGuests[]; unread: UnreadClient[] }>;

export class News {
	readonly log: LogEntry[] = [];
	private readonly lists = new Map<string, string[]>();

	say(sentence: string, ...names: string[]): void {
		getOrCreate(this.lists, sentence, () => []).push(...names);
	}

	output(): IDataObject {
		const notes = Array.from(this.lists, ([sentence, names]) =>
			names.length ? `${sentence}: ${listed(names, MOST_NAMED)}.` : sentence,
		);
		return { log: this.log, notes, html: paragraphs(notes) };
	}
}

export class TablePlan {
	readonly rows: IDataObject[] = [];
	readonly news = new News();
	/** What is true only once the rows are in the table. */
	readonly onceWritten = new News();

	constructor(
		readonly tables: Tables,
		readonly readGuests: ReadGuests,
		private readonly decidedBy: string,
	) {}

	clientCell(id = 0): string {
		const { clients, opened } = this.tables;
		const client = clients.withId(id);
		return client ? clientCell(client, clients) : (opened.get(id) ?? String(id || ''));
	}

	nameOf({ company_id, company, email }: Person): string {
		return `${email} at ${this.tables.clients.withId(company_id)?.name ?? company ?? `client ${company_id}`}`;
	}

	entry(
		{ company_id, company = '', email }: Person,
		What: string,
		DecidedBy = this.decidedBy,
	): LogEntry {
		const When = new Date(this.tables.clock.now).toISOString();
		return { When, Who: email, Client: this.clientCell(company_id) || company, What, DecidedBy };
	}

	/** Changes the rows that are given, or adds one. No row has the ID 0, so an upsert inserts it. */
	write(person: Person & { name?: string }, access: Access, rows: GuestsRow[] = []): void {
		const until = untilIn(access);
		const cells = {
			Permissions: access === NONE ? NONE : 'mailboxes',
			Until: until ? DateTime.fromISO(until, { zone: this.tables.clock.timeZone }).toISO() : null,
		};
		for (const { id } of rows) this.rows.push({ id, ...this.inColumns(cells) });
		if (rows.length) return;
		const { company_id, email, name = '' } = person;
		const row = sheetRow(this.clientCell(company_id), { email, name, guest_permissions: [] });
		this.rows.push({ id: 0, ...this.inColumns({ ...row, ...cells }) });
	}

	/** A data table refuses a column that it does not have, and one that was made by hand may lack Name or Until. */
	private inColumns(cells: IDataObject): IDataObject {
		const { columns } = this.tables;
		if (!columns.Email) return cells;
		return mapKeys(pick(cells, Object.keys(columns)), (_, column) => columns[column]);
	}

	/** Who can have a row. A client's first row makes Sync revoke its other holders, and an empty table stays an alarm. */
	async canHaveRow(people: Person[]): Promise<(person: Wanted) => boolean> {
		const { rows, rowsAt, clients, columns } = this.tables;
		if (!rows.length) return () => false;
		const keys = new Set(people.map(keyOf));
		const ids = new Set(people.map(({ company_id }) => company_id));
		const read = await this.readGuests(
			clients.rows.filter(({ id }) => ids.has(id) && !rowsAt.has(id)),
		);
		const safe = read.clients.filter(({ company, guests }) =>
			guests
				.filter(holdsPermission)
				.every(({ email }) => keys.has(keyOf({ company_id: company.id, email }))),
		);
		return (person) =>
			(!person.until || !person.permissions.length || !!columns.Until) &&
			!this.tables.mayKeep(person) &&
			(rowsAt.has(person.company_id) ||
				safe.some(({ company }) => company.id === person.company_id));
	}

	/** A run may show that someone was changed by hand since the log last saw them. */
	logRun({ log, wanted }: Earlier): void {
		const { tables } = this;
		const places = groupBy(wanted, ({ company, email }) => `${company}/${email}`);
		for (const { When, Who: email, Client, What } of log) {
			// Two clients may have one name.
			const company_id =
				places.get(`${Client}/${email}`)?.shift()?.company_id ??
				tables.clients.matching({ name: Client, mayBeId: true })[0]?.id;
			const person = { company_id, company: Client, email };
			const add = (what: string, by?: string): number =>
				this.news.log.push({ ...this.entry(person, what, by), When });
			const logged = tables.opened.has(company_id) ? tables.logged(person) : undefined;
			if (What === LOST && logged === NONE) add('Found with Mailboxes', BY_HAND);
			if (What.startsWith('Got') && logged && logged !== NONE) add(FOUND_WITHOUT, BY_HAND);
			add(What);
		}
	}

	output(): IDataObject {
		return { rows: this.rows, ...this.news.output(), once_written: this.onceWritten.output() };
	}
}
