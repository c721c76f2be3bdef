// What Add to Campaign would do.

import { inRange } from 'lodash';

import type { ProspectRecord } from '../../api/prospects';
import { getOrCreate, groupBy } from '../../base/collections';
import { listed, plural, shorten, trim } from '../../base/text';
import { isBlank, show, textOf } from '../../base/values';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Cell } from '../../table/columns';
import { OWN_COLUMNS } from '../../table/items';
import type { TableRow } from '../../table/readTables';
import type { NamedReference } from '../../values/reference';
import type { DoNotMail } from './read/doNotMail';
import { EMPTY, shownValues } from './read/onlyIf';
import { textsIn } from './read/optOuts';
import { prospectKey, type Save } from './requests';

type Enrolment = Save & { campaign: NamedReference; counted?: () => Cell[] };

const FEW_VALUES = 10;
const MOST_STATUSES = 50;
const LONGEST_VALUE = 60;
const UNKNOWN =
	'A dry run cannot know who is in the campaign already, or whom Woodpecker will refuse, for example for having replied, bounced or opted out there.';

/** The cells that a dry run counts: those of a status, and of each unused column with few values. */
export class CountedCells {
	private readonly seen = new Map<string, Set<string>>();

	constructor(private readonly doNotMail: DoNotMail) {}

	/** Says whether a row has to keep this cell, which ends once its column has many values. */
	notice({ header, value }: Cell): boolean {
		const values = getOrCreate(this.seen, header, () => new Set<string>());
		if (values.size <= FEW_VALUES) for (const text of textsIn(value)) values.add(text);
		return values.size <= FEW_VALUES;
	}

	/** Gives a function, because only after the last row is it known which columns have few values. */
	cellsIn({ cells, columns, unused }: TableRow<string>): () => Cell[] {
		const { doNotMail, seen } = this;
		const hasFew = (header: string): boolean =>
			!OWN_COLUMNS.flat().includes(header) &&
			inRange(seen.get(header)?.size ?? 0, 1, FEW_VALUES + 1);
		return () => [
			...[...columns.fieldOf]
				.filter(([header, field]) => doNotMail.isStatus(header, field))
				.map(([header]) => ({ header, value: cells[header] })),
			...unused.filter(({ header }) => hasFew(header) || doNotMail.isStatus(header)),
		];
	}
}

/** Shows a code or a phrase that means "do not mail", and that the node does not know. */
function countValues(people: Enrolment[]): string[] {
	const columns = new Map<string, { filled: number; counts: Map<string, number> }>();
	for (const { counted } of people) {
		for (const { header, value } of counted?.() ?? []) {
			if (isBlank(value)) continue;
			const column = getOrCreate(columns, header, () => ({ filled: 0, counts: new Map() }));
			column.filled++;
			for (const text of shownValues(value))
				column.counts.set(text, (column.counts.get(text) ?? 0) + 1);
		}
	}
	return [...columns].map(([header, { filled, counts }]) => {
		if (filled < people.length) counts.set(EMPTY, people.length - filled);
		const values = [...counts].map(([text, count]) => `${shorten(text, LONGEST_VALUE)} (${count})`);
		return `Rows that would be enrolled, by ${trim(header)}: ${listed(values, MOST_STATUSES)}`;
	});
}

/** Woodpecker keeps one prospect for all of a person's rows, and only ever adds to their tags. */
function afterSaving(stored: ProspectRecord | undefined, { record, update }: Save): ProspectRecord {
	if (!stored || !update) return stored ?? record;
	const tags = [...new Set([stored.tags, record.tags].join(' ').match(/\S+/g))].join(' ');
	return { ...stored, ...record, ...(tags && { tags }) };
}

export async function previewEnrolment(run: Run, rows: Array<Row<Enrolment>>): Promise<void> {
	const found = await run.lookUp('campaign', rows, async (value) => {
		const { name, status } = await run.directory.campaign(value.clientId, value.campaign);
		if (status === 'COMPLETED')
			run.hint(
				`The campaign ${show(textOf(name))} is completed, and would start again.`,
				'warning',
			);
		if (!value.update) run.hint('Prospects who are stored already would keep their fields.');
		return value;
	});
	const stored = new Map<string, ProspectRecord>();
	await run.each(found, (value) => {
		const key = prospectKey(value);
		stored.set(key, afterSaving(stored.get(key), value));
	});
	await run.finish(found, ({ clientId, record, campaignId, sendAfter }) => ({
		status: 'would_add',
		reason: null,
		...stored.get(prospectKey({ clientId, record })),
		email: record.email,
		campaign_id: campaignId,
		...(sendAfter && { send_after: sendAfter.toISOString() }),
	}));

	const byPerson = groupBy(found, ({ value }) => `${value.campaignId}/${prospectKey(value)}`);
	const total = `${plural(byPerson.size, 'prospect')} would be enrolled. ${UNKNOWN} To enrol them, turn Dry Run off.`;
	run.hints.headline([...countValues(found.map(({ value }) => value)), total].join('\n'));
}
