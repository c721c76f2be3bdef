import { fold } from '../input/text';
import { Problem } from '../problem';

const MOST_IDS_SHOWN = 10;

/** A whole list, indexed by ID and by a name or email, ignoring case and surrounding space. */
export class Roster<Row extends { id: number }> {
	private readonly byId = new Map<number, Row>();
	private readonly byLabel = new Map<string, Row[]>();

	constructor(rows: Row[], labelOf: (row: Row) => string) {
		for (const row of rows) {
			const label = fold(labelOf(row));
			this.byId.set(row.id, row);
			this.byLabel.set(label, [...this.labelled(label), row]);
		}
	}

	labelled(label: string): Row[] {
		return this.byLabel.get(fold(label)) ?? [];
	}

	matching(reference: { id: number } | { name: string } | { email: string }): Row[] {
		if ('name' in reference) return this.labelled(reference.name);
		if ('email' in reference) return this.labelled(reference.email);
		const row = this.byId.get(reference.id);
		return row ? [row] : [];
	}
}

export function severalMatches(
	message: string,
	sought: string,
	rows: Array<{ id: number }>,
): Problem {
	const ids = rows.slice(0, MOST_IDS_SHOWN).map((row) => row.id);
	return new Problem(
		message,
		`${sought} matches the IDs ${ids.join(', ')}. Choose the right one from the list or by ID.`,
	);
}
