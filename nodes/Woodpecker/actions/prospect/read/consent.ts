// Decides for a run's rows who is left out.

import type { ProspectRecord } from '../../../api/prospects';
import { Problem, toProblem } from '../../../base/problem';
import { plural } from '../../../base/show';
import type { TableRow } from '../../../input/tables/readTables';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { DoNotMail } from './doNotMail';
import { optOutOf } from './optOuts';
import { addressKeysOf, People, weightiest, type OptOut } from './people';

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
