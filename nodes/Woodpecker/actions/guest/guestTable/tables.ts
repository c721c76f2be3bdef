// What the data tables Guests and Access Log say of each person at each client.
import { attempt, capitalize, findLast, floor, keyBy, mapKeys, maxBy, sortBy } from 'lodash';

import type { Company } from '../../../api/companies';
import { onlyMatch, type Roster } from '../../../api/roster';
import { getOrCreate, groupBy } from '../../../base/collections';
import { toProblem, type Problem } from '../../../base/problem';
import { fold, singleSpaced, trim } from '../../../base/text';
import { isBlank, textOf } from '../../../base/values';
import { parseText } from '../../../values/cell';
import type { Clock } from '../../../values/date';
import { bareAddress, emailKey, parseEmail } from '../../../values/email';
import { NO_END, parseUntil } from '../read/period';
import {
	accessOf,
	GRANT,
	HOLDING,
	LOST,
	NONE,
	NOT_HOLDING,
	OFFBOARDED,
	OPENING,
	UNSURE,
	untilIn,
	type Access,
} from '../record/accessLog';
import { endText } from '../report/summaryTable';
import { parsePermissions } from '../shared/permissions';
import { endOf } from '../shared/requestedChange';

export type Cells = Record<string, unknown>;
/** `company` names a client whose ID is not known. */
export type Person = { company_id?: number; company?: string; email: string };

export interface GuestsRow extends Person {
	id: number;
	access: Access;
	writtenAt: number;
	/** Why its client or address is not valid. Sync fails such a row, whatever its options. */
	problem?: Problem;
}

export interface StoredEntry extends Person {
	id: number;
	what: string;
	decidedBy: string;
	/** In whole seconds, as a text of changes has the start of its run. */
	when: number;
	writtenAt: number;
}

export function keyOf({ company_id, email }: Person): string {
	return `${company_id}/${addressOf(email)}`;
}

export function addressOf(cell: unknown): string {
	return emailKey(bareAddress(trim(textOf(cell)))).replace(/^'/, '');
}

function timeOf(cell: unknown): number {
	return new Date(cell as string).getTime();
}

/** A Data table node that fails gives an error or its own input, and for an empty table an empty item. */
export function storedRows(items: Cells[], column: string): Cells[] | undefined {
	const rows = items.filter((item) => Object.keys(item).length);
	return rows.every((row) => row.id && column in row) ? sortBy(rows, 'id') : undefined;
}

export class Tables {
	readonly rows: GuestsRow[];
	readonly entries: StoredEntry[] = [];
	readonly hasLog: boolean;
	/** How the table Guests spells each column that it has. Empty if it has no rows. */
	readonly columns: Record<string, string | undefined>;
	/** The clients that the log has opened, with the name that it knows them by. */
	readonly opened = new Map<number, string>();
	private readonly openedIds = new Map<string, number>();
	readonly rowsAt: Map<number | undefined, GuestsRow[]>;
	private readonly rowsByPerson: Map<string, GuestsRow[]>;
	private readonly entriesByPerson: Map<string, StoredEntry[]>;

	constructor(
		guests: Cells[],
		log: Cells[],
		readonly clients: Roster<Company>,
		readonly clock: Clock,
	) {
		const entries = storedRows(log, 'What');
		this.hasLog = !!entries;
		this.readLog(entries ?? []);
		this.columns = keyBy(Object.keys(guests[0] ?? {}), capitalize);
		this.rows = (storedRows(guests, this.columns.Email ?? 'Email') ?? [])
			.map((cells) => ({ ...mapKeys(cells, (_, column) => capitalize(column)), ...cells }))
			.filter(({ Client, Email }) => !isBlank(Client) || !isBlank(Email))
			.map((cells) => this.readRow(cells));
		this.rowsAt = groupBy(this.rows, ({ company_id }) => company_id);
		this.rowsByPerson = groupBy(this.rows, keyOf);
		this.entriesByPerson = groupBy(this.entries, keyOf);
	}

	rowsOf(person: Person): GuestsRow[] {
		return this.rowsByPerson.get(keyOf(person)) ?? [];
	}

	entriesOf(person: Person): StoredEntry[] {
		return this.entriesByPerson.get(keyOf(person)) ?? [];
	}

	/** Whether a night is still to enter this client. An older log opens those with rows as they are. */
	isNew(id = 0): boolean {
		return this.opened.size ? !this.opened.has(id) : !this.rowsAt.has(id);
	}

	/** An offboarding is of no one client. */
	lastOffboarding({ email }: Person): StoredEntry | undefined {
		return findLast(this.entriesOf({ email }), { what: OFFBOARDED });
	}

	lastEntry(person: Person, ...kinds: Array<RegExp | string>): StoredEntry | undefined {
		return findLast(this.entriesOf(person), ({ what }) => kinds.some((kind) => what.match(kind)));
	}

	/** Undefined if the log does not know. */
	logged(person: Person): Access | undefined {
		const { what = LOST } = this.lastEntry(person, UNSURE, HOLDING, NOT_HOLDING) ?? {};
		return NOT_HOLDING.test(what) ? NONE : HOLDING.exec(what)?.[1];
	}

	/** What a holder who has no row is entered with. An end or an offboarding in the log stands. */
	toEnter(holder: Person): Access {
		const grant = this.lastEntry(holder, GRANT);
		if ((this.lastOffboarding(holder)?.id ?? 0) > (grant?.id ?? 0)) return NONE;
		const { what = '' } = this.lastEntry(holder, GRANT, HOLDING, NOT_HOLDING) ?? {};
		const canEnd = this.columns.Until || !this.rows.length;
		return accessOf({ permissions: ['mailboxes'], until: canEnd ? untilIn(what) : undefined });
	}

	/** Whether someone who is to lose access may keep it through a row whose client cannot be told. */
	mayKeep(person: Person & { permissions: string[] }): boolean {
		if (person.permissions.length || this.rowsOf(person).length) return false;
		return this.grants(this.given(this.rowsOf({ email: person.email })));
	}

	/** The first moment without this access. */
	end(access: Access): number {
		const until = untilIn(access);
		if (until) return endOf(until, this.clock.timeZone);
		return access === NONE ? 0 : Infinity;
	}

	grants(access: Access): boolean {
		return this.end(access) > this.clock.now;
	}

	/** The longest that these rows give, even if it has passed. */
	given(rows: GuestsRow[]): Access {
		return maxBy(rows, ({ access }) => this.end(access))?.access ?? NONE;
	}

	inWords(access: Access): string {
		const text = untilIn(access);
		if (text) return `Mailboxes until ${endText({ text }, this.clock.timeZone)}`;
		return access === NONE ? 'no permission' : 'Mailboxes without an end';
	}

	private readRow(cells: Cells): GuestsRow {
		const { Client, Email, Permissions, Until } = cells;
		const row: GuestsRow = {
			id: Number(cells.id),
			company: textOf(Client),
			email: textOf(Email),
			access: NONE,
			writtenAt: timeOf(cells.updatedAt),
		};
		try {
			const client = { name: parseText(Client, 'Client'), mayBeId: true } as const;
			// A row that has a client's old name fails, but a decision still has to reach it.
			if (!this.clients.matching(client).length)
				row.company_id = this.openedIds.get(singleSpaced(fold(textOf(Client))));
			row.company_id = onlyMatch(this.clients, client, ['client', 'clients']).id;
			row.email = parseEmail(Email, 'Email');
		} catch (error) {
			row.problem = toProblem(error);
		}
		// Sync reports a fault in these cells.
		attempt(() => {
			const permissions = parsePermissions(Permissions || undefined, true);
			const until = isBlank(Until)
				? NO_END
				: parseUntil(Until, { ...this.clock, ask: () => undefined }, true);
			row.access = accessOf({ permissions, until: until === NO_END ? undefined : until.text });
		});
		return row;
	}

	/** An entry names its client as it was called then, which the opening entries tie to an ID. */
	private readLog(entries: Cells[]): void {
		const ids = new Map<string, number | undefined>();
		for (const { id, When, Who, Client, What, DecidedBy, createdAt } of entries) {
			const [name, what] = [textOf(Client), textOf(What)];
			const openedId = Number(OPENING.exec(what)?.[1]);
			if (openedId) {
				ids.set(name, openedId);
				this.openedIds.set(singleSpaced(fold(name)), openedId);
				this.opened.set(openedId, name);
			}
			const company_id = getOrCreate(ids, name, () => {
				const [client, another] = name ? this.clients.matching({ name, mayBeId: true }) : [];
				return name ? (!another && client?.id) || 0 : undefined;
			});
			this.entries.push({
				id: Number(id),
				company_id,
				email: textOf(Who),
				what,
				decidedBy: textOf(DecidedBy),
				when: floor(timeOf(When), -3),
				writtenAt: timeOf(createdAt),
			});
		}
	}
}
