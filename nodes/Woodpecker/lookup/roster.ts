import { describeReference, type NamedReference, type PersonReference } from '../input/reference';
import { fold } from '../input/text';
import { once } from '../once';
import { Problem } from '../problem';

const MOST_IDS_SHOWN = 10;

/** A whole list, indexed by ID and by a name or email, ignoring case and surrounding space. */
export class Roster<Row extends { id: number }> {
	private readonly byId = new Map<number, Row>();
	private readonly byLabel = new Map<string, Row[]>();

	constructor(rows: Row[], labelOf: (row: Row) => string) {
		for (const row of rows) {
			this.byId.set(row.id, row);
			once(this.byLabel, fold(labelOf(row)), () => []).push(row);
		}
	}

	labelled(label: string): Row[] {
		return this.byLabel.get(fold(label)) ?? [];
	}

	matching(reference: NamedReference | PersonReference): Row[] {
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

export function onlyMatch<Row extends { id: number }>(
	roster: Roster<Row>,
	reference: NamedReference,
	[one, many]: [string, string],
): Row {
	const matches = roster.matching(reference);
	if (matches.length === 1) return matches[0];
	const { kind, sought } = describeReference(reference);
	if (matches.length) throw severalMatches(`Several ${many} have this name`, sought, matches);
	throw new Problem(
		`No ${one} has this ${kind}`,
		`None of this account's ${many} has the ${kind} ${sought}. It must match whole. Check it, or choose the ${one} from the list.`,
	);
}
