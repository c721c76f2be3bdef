// Who is left out, by all that the rows of a run say of them.
import type { ProspectRecord } from '../../../api/prospects';
import { getOrCreate } from '../../../base/collections';
import { Problem, toProblem } from '../../../base/problem';
import { fold, plural, trim } from '../../../base/text';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { TableRow } from '../../../table/readTables';
import { addressesInCell, bareAddress } from '../../../values/email';
import { DoNotMail } from './doNotMail';
import { optOutOf } from './optOuts';

// Who must not be mailed, by all the addresses that their rows give them.

/** A reason to leave someone out, or why it cannot be told. */
export type OptOut = string | Problem;

/** An opt-out outranks a doubt. */
export function weightiest(one?: OptOut, other?: OptOut): OptOut | undefined {
	return typeof other === 'string' && typeof one !== 'string' ? other : (one ?? other);
}

function keyOf(address: string): string {
	return fold(bareAddress(trim(address))).replace(/^['‘’]\s*/, '');
}

function addressKeysOf(values: unknown[]): string[] {
	return values.flat().flatMap(addressesInCell).map(keyOf);
}

class People {
	private readonly optOuts = new Map<string, OptOut>();

	/** The addresses of the rows that have several. */
	private readonly linked: string[][] = [];

	add(keys: string[], optOut?: OptOut): void {
		if (keys.length > 1) this.linked.push(keys);
		if (optOut) for (const key of keys) this.note(key, optOut);
	}

	/** Once all rows are added: whoever shares an address with a row that opts out is the same person. */
	settle(): void {
		const rowsByKey = new Map<string, string[][]>();
		for (const keys of this.linked)
			for (const key of keys) getOrCreate(rowsByKey, key, () => []).push(keys);
		for (const [key, optOut] of this.optOuts)
			for (const other of (rowsByKey.get(key) ?? []).flat()) this.note(other, optOut);
	}

	optOutOf(email: string): OptOut | undefined {
		return this.optOuts.get(keyOf(email));
	}

	/** An opt-out outranks a doubt. */
	private note(key: string, optOut: OptOut): void {
		if (typeof this.optOuts.get(key) !== 'string') this.optOuts.set(key, optOut);
	}
}

// Decides for a run's rows who is left out.

export const STAYS_IN_CAMPAIGN =
	"Anyone who is skipped and is in a campaign already stays in it. To end their mails, use 'Stop Follow-Ups'.";

const OTHER_ROW = 'Another row says that this person has opted out.';

function attempt(read: () => string | undefined): OptOut | undefined {
	try {
		return read();
	} catch (error) {
		return toProblem(error);
	}
}

function otherRowUnclear({ description }: Problem): Problem {
	return new Problem(
		'Another row of this person does not say clearly whether they may be mailed',
		description,
	);
}

export class Consent {
	readonly doNotMail = new DoNotMail();

	private readonly people = new People();

	constructor(private readonly run: Run) {}

	/** Notes what the row says of its person, and gives any opt-out. */
	read(row: TableRow<string>, email: string): OptOut | undefined {
		const { cells, columns } = row;
		const announced = attempt(() => optOutOf(cells, columns));
		const other = attempt(() => this.doNotMail.reasonIn(row));
		const optOut = weightiest(announced, other);

		const addresses = [...columns.fieldOf].flatMap(([header, field]) =>
			field === 'email' ? [cells[header]] : [],
		);
		this.people.add(
			addressKeysOf([email, ...addresses, ...this.doNotMail.otherAddressesIn(row)]),
			optOut,
		);

		return optOut;
	}

	/** What stands inside a table's columns counts only if it clearly says no, since most of it is about other things. */
	readNested(row: TableRow<string>, email: string): string | undefined {
		const reason = [
			attempt(() => optOutOf(row.cells, row.columns, { isNested: true })),
			attempt(() => this.doNotMail.reasonIn(row)),
		].find((one) => typeof one === 'string');
		this.people.add(addressKeysOf([email]), reason);
		return reason;
	}

	/** A person who has opted out in one row is left out in all of their rows. */
	async withoutOptedOut<Value extends { record: ProspectRecord; optOut?: string }>(
		rows: Array<Row<Value>>,
	): Promise<Array<Row<Value>>> {
		const { run } = this;
		this.people.settle();
		let count = 0;
		const kept = await run.finish(rows, ({ record: { email }, optOut }) => {
			const reason = optOut ?? this.reasonInOtherRow(email);
			if (!reason) return false;
			count++;
			return { email, status: 'skipped', reason };
		});
		if (count) {
			const rowsWere = plural(count, 'row was', 'rows were');
			run.hint(
				`${rowsWere} skipped, because the person has opted out or bounced. ${STAYS_IN_CAMPAIGN}`,
				'warning',
			);
		}
		return kept;
	}

	private reasonInOtherRow(email: string): string | undefined {
		const optOut = this.people.optOutOf(email);
		if (!optOut) return undefined;
		if (optOut instanceof Problem) throw otherRowUnclear(optOut);
		return OTHER_ROW;
	}
}
