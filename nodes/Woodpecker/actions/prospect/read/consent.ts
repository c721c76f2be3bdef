// Who is left out, by all that the rows of a run say of them.
import type { ProspectRecord } from '../../../api/prospects';
import { getOrCreate } from '../../../base/collections';
import { Problem, toProblem } from '../../../base/problem';
import { plural, trim } from '../../../base/text';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { TableRow } from '../../../table/readTables';
import { addressesInCell, bareAddress, emailKey } from '../../../values/email';
import type { Parameters } from '../../../values/parameters';
import { DoNotMail } from './doNotMail';
import { OnlyIf } from './onlyIf';
import { optOutOf } from './optOuts';

/** A reason to leave someone out, or why it cannot be told. */
export type OptOut = string | Problem;

/** An opt-out outranks a doubt. */
function weightiest(one?: OptOut, other?: OptOut): OptOut | undefined {
	return typeof other === 'string' && typeof one !== 'string' ? other : (one ?? other);
}

function keyOf(address: string): string {
	return emailKey(bareAddress(trim(address))).replace(/^['‘’]\s*/, '');
}

function addressKeysOf(values: unknown[]): string[] {
	return values.flat().flatMap(addressesInCell).map(keyOf);
}

class People {
	private readonly optOuts = new Map<string, OptOut>();

	/** The addresses of the rows that have several. */
	private readonly linked: string[][] = [];

	/** `told` is the reason as the person's other rows give it. */
	add(keys: string[], optOut: OptOut | undefined, told: string): void {
		if (keys.length > 1) this.linked.push(keys);
		if (optOut) for (const key of keys) this.note(key, optOut instanceof Problem ? optOut : told);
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

export const STAYS_IN_CAMPAIGN =
	"Anyone who is skipped and is in a campaign already stays in it. To end their mails, use 'Stop Follow-Ups'.";

const OTHER_ROW = 'Another row says that this person has opted out.';
const OTHER_ROW_UNMET = "Another row of this person has a value that 'Only If' does not allow.";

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

	readonly onlyIf: OnlyIf;

	constructor(private readonly run: Run) {
		this.onlyIf = new OnlyIf(run);
	}

	leaveOut(address: string, reason: string): void {
		this.people.add([keyOf(address)], reason, reason);
	}

	/** Notes what the row says of its person, and gives any reason to leave it out. */
	read(
		row: TableRow<string>,
		email: string,
		parameters: Parameters,
		{ readsOptOuts = true, whole = row },
	): OptOut | undefined {
		const hasConditions = this.onlyIf.names().length > 0;
		if (!readsOptOuts && !hasConditions) return undefined;
		const optOut = readsOptOuts ? this.optOutIn(row, whole) : undefined;
		const unmet = hasConditions ? attempt(() => this.onlyIf.unmetBy(whole, parameters)) : undefined;
		const reason = weightiest(optOut, unmet);

		const { cells, columns, unused } = row;
		const addresses = [...columns.fieldOf].flatMap(([header, field]) =>
			field === 'email' ? [cells[header]] : [],
		);
		for (const { header, value } of unused)
			if (this.doNotMail.isAddress(header)) addresses.push(value);
		const told = reason === optOut ? OTHER_ROW : OTHER_ROW_UNMET;
		this.people.add(addressKeysOf([email, ...addresses]), reason, told);
		// A sheet's empty row meets no condition, and is still only an empty row.
		return email ? reason : optOut;
	}

	private optOutIn(row: TableRow<string>, whole: TableRow<string>): OptOut | undefined {
		const answered = this.onlyIf.headersIn(row.columns).flat();
		const own = weightiest(
			attempt(() => optOutOf(row.cells, row.columns, { answered })),
			attempt(() => this.doNotMail.reasonIn(row, answered)),
		);
		if (whole === row) return own;
		// What stands inside a table's columns counts only if it clearly says no, since most of it is about other things.
		const nested = [
			attempt(() => optOutOf(whole.cells, whole.columns, { isNested: true })),
			attempt(() => this.doNotMail.reasonIn(whole)),
		].find((one) => typeof one === 'string');
		return weightiest(own, nested);
	}

	/** A person who has opted out in one row is left out in all of their rows. */
	async withoutOptedOut<
		Value extends { record: ProspectRecord; optOut?: string; dryRun?: boolean },
	>(rows: Array<Row<Value>>): Promise<Array<Row<Value>>> {
		const { run } = this;
		this.people.settle();
		let count = 0;
		const kept = await run.finish(rows, ({ record: { email }, optOut, dryRun }) => {
			const reason = optOut ?? this.reasonInOtherRow(email);
			if (!reason) return false;
			count++;
			const outcome = { status: 'skipped', reason };
			return dryRun ? { ...outcome, email } : { email, ...outcome };
		});
		if (count) {
			const rowsWere = plural(count, 'row was', 'rows were');
			const orUnmet = this.onlyIf.names().length ? ", or does not meet 'Only If'" : '';
			run.hint(
				`${rowsWere} skipped, because the person has opted out or bounced${orUnmet}. ${STAYS_IN_CAMPAIGN}`,
				'warning',
			);
		}
		return kept;
	}

	private reasonInOtherRow(email: string): string | undefined {
		const optOut = this.people.optOutOf(email);
		if (optOut instanceof Problem) throw otherRowUnclear(optOut);
		return optOut;
	}
}
