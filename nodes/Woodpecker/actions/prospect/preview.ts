// What Add to Campaign would do.

import { getOrCreate, groupBy } from '../../base/collections';
import { listed, plural, shorten, trim } from '../../base/text';
import { show, textOf } from '../../base/values';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Cell } from '../../table/columns';
import type { NamedReference } from '../../values/reference';
import { textsIn } from './read/optOuts';
import { prospectKey, type Save } from './requests';

type Enrolment = Save & { campaign: NamedReference; statuses?: Cell[] };

const MOST_VALUES = 50;
const LONGEST_VALUE = 60;
const UNKNOWN =
	'A dry run cannot know who is in the campaign already, or whom Woodpecker will refuse, for example for having replied, bounced or opted out there.';

/** Shows a code or a phrase that means "do not mail", and that the node does not know. */
function countStatuses(people: Enrolment[]): string[] {
	const counts = new Map<string, Map<string, number>>();
	for (const { header, value } of people.flatMap(({ statuses = [] }) => statuses)) {
		const ofColumn = getOrCreate(counts, trim(header), () => new Map<string, number>());
		for (const text of textsIn(value)) ofColumn.set(text, (ofColumn.get(text) ?? 0) + 1);
	}
	return [...counts]
		.filter(([, ofColumn]) => ofColumn.size)
		.map(([header, ofColumn]) => {
			const values = [...ofColumn].map(
				([text, count]) => `${shorten(text, LONGEST_VALUE)} (${count})`,
			);
			return `Rows that would be enrolled, by ${header}: ${listed(values, MOST_VALUES)}`;
		});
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
	await run.finish(found, ({ record, campaignId, sendAfter }) => ({
		...record,
		campaign_id: campaignId,
		...(sendAfter && { send_after: sendAfter.toISOString() }),
		status: 'would_add',
	}));

	const byPerson = groupBy(found, ({ value }) => `${value.campaignId}/${prospectKey(value)}`);
	run.hints.headline(
		`${plural(byPerson.size, 'prospect')} would be enrolled. ${UNKNOWN} To enrol them, turn Dry Run off.`,
	);
	for (const line of countStatuses(found.map(({ value }) => value))) run.hint(line);
}
