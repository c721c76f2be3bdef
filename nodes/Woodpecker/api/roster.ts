import { upperFirst } from 'lodash';

import { groupBy } from '../base/collections';
import { NoMatch, Problem } from '../base/problem';
import { fold, singleSpaced } from '../base/text';
import { show } from '../base/values';
import { checkLetters } from '../values/cell';
import { closest, SimilarLabels } from '../values/closest';
import { describeReference, type NamedReference, type PersonReference } from '../values/reference';
import { asPositiveInteger } from '../values/scalars';

const MOST_IDS_SHOWN = 10;

/** A whole list, indexed by ID and by a name or email, ignoring case and surrounding space. */
export class Roster<Row extends { id: number }> {
	private readonly byId = new Map<number, Row>();
	private readonly byLabel: Map<string, Row[]>;
	private similar?: SimilarLabels;

	constructor(
		readonly rows: Row[],
		readonly labelOf: (row: Row) => string,
		private readonly isSuggested: (row: Row) => boolean = () => true,
	) {
		for (const row of rows) this.byId.set(row.id, row);
		this.byLabel = groupBy(rows, (row) => singleSpaced(fold(labelOf(row))));
	}

	withId(id: number | undefined): Row | undefined {
		return id === undefined ? undefined : this.byId.get(id);
	}

	/** An apostrophe in front may be the label's own, or a spreadsheet's way to keep it text. */
	labelled(label: string): Row[] {
		const rows = this.spelt(label);
		return label.startsWith("'") ? [...rows, ...this.spelt(label.slice(1))] : rows;
	}

	/** Runs of white space count as one, unless only they tell two labels apart. */
	private spelt(label: string): Row[] {
		const alike = this.byLabel.get(singleSpaced(fold(label))) ?? [];
		if (alike.length < 2) return alike;
		const exact = alike.filter((row) => fold(this.labelOf(row)) === fold(label));
		return exact.length ? exact : alike;
	}

	matching(reference: NamedReference | PersonReference): Row[] {
		const label = wordsOf(reference);
		if (label === undefined) return [this.withId(reference.id) ?? []].flat() as Row[];
		const labelled = this.labelled(label);
		if (reference.id !== undefined) return labelled.filter(({ id }) => id === reference.id);
		const numbered = 'mayBeId' in reference && this.withId(asPositiveInteger(label));
		return numbered ? [...new Set([numbered, ...labelled])] : labelled;
	}

	/** A sentence that offers the label closest to one that has no match, or nothing. */
	suggestion(label: string | undefined): string {
		this.similar ??= new SimilarLabels(this.rows.filter(this.isSuggested).map(this.labelOf));
		const near = label && closest(label, this.similar.near(label));
		return near ? `Did you mean ${show(near)}? ` : '';
	}
}

function wordsOf(reference: NamedReference | PersonReference): string | undefined {
	if ('email' in reference) return reference.email;
	return 'name' in reference ? reference.name : undefined;
}

export function severalMatches(
	message: string,
	sought: string,
	rows: Array<{ id: number }>,
): Problem {
	const ids = rows.slice(0, MOST_IDS_SHOWN).map((row) => row.id);
	return new Problem(
		message,
		`${sought} matches the IDs ${ids.join(', ')}. Give the ID of the right one.`,
	);
}

export function onlyMatch<Row extends { id: number }>(
	roster: Roster<Row>,
	reference: NamedReference | PersonReference,
	[one, many]: [string, string],
	nodeAdvice = "In the node, you can also choose it with 'From List'.",
): Row {
	const matches = roster.matching(reference);
	if (matches.length === 1) return matches[0];
	const { kind, sought } = describeReference(reference);
	if (matches.length) throw severalMatches(`Several ${many} have this ${kind}`, sought, matches);
	const other = roster.withId(reference.id);
	if (other) {
		throw new Problem(
			`The ID and the name are not of the same ${one}`,
			`The ID ${other.id} belongs to ${show(roster.labelOf(other))}, not to ${show(wordsOf(reference))}. Correct or remove one of them.`,
		);
	}
	checkLetters(wordsOf(reference) ?? '', upperFirst(one));
	throw new NoMatch(
		`No ${one} has this ${kind}`,
		() =>
			`None of this account's ${many} has the ${kind} ${sought}. ${roster.suggestion(wordsOf(reference))}Check that it is spelt out in full.`,
		nodeAdvice,
	);
}
