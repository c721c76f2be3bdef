import type { IDataObject } from 'n8n-workflow';

import { groupBy } from '../../base/once';
import { Problem } from '../../base/problem';
import { listed, sentences } from '../../base/show';
import { escapeHtml, shorten, singleSpaced } from '../../base/text';
import { defined, textOf } from '../../base/values';
import { errorText, rowLabel } from '../../runner/output';
import type { Run } from '../../runner/run';
import { wantsSummary } from './options';
import { lacking } from './plan';
import { permissionNames } from './results';

const MOST_LINES = 200;

type Person = {
	company?: string;
	email?: string;
	permissions?: string[];
	row?: string;
	error?: string;
};
type Section = [heading: string, people: Person[]];

function personOf({ company, company_id, email, id }: IDataObject): Person {
	return {
		company: textOf(company) || `company ${Number(company_id)}`,
		email: textOf(email) || `guest ${Number(id)}`,
	};
}

/** A guest who is on several rows counts once, by what they held first and hold last. */
function netChanges(
	rows: IDataObject[],
): Record<'gained' | 'lost' | 'unchanged' | 'unchecked', Person[]> {
	const changes = {
		gained: [] as Person[],
		lost: [] as Person[],
		unchanged: [] as Person[],
		unchecked: [] as Person[],
	};
	const guests = groupBy(
		rows.filter((row) => row.permissions),
		(row) => JSON.stringify([row.company_id, row.id]),
	);
	for (const own of guests.values()) {
		const person = personOf(own[0]);
		const before = own[0].previous_permissions as string[] | undefined;
		const after = own[own.length - 1].permissions as string[];
		const [gained, lost] = before ? [lacking(after, before), lacking(before, after)] : [[], []];
		if (gained.length) changes.gained.push({ ...person, permissions: gained });
		if (lost.length) changes.lost.push({ ...person, permissions: lost });
		if (!before) changes.unchecked.push({ ...person, permissions: after });
		else if (!gained.length && !lost.length) changes.unchanged.push(person);
	}
	return changes;
}

function failures(run: Run): Person[] {
	return run.records.flatMap((record) => {
		const { failure, about } = record;
		return failure
			? [defined({ row: rowLabel(run, record), ...about, error: errorText(record, failure) })]
			: [];
	});
}

/** Rows with the same error share a line. */
function linesOf(people: Person[]): string[] {
	const who = ({ row, email, company }: Person): string => {
		const person = [email, company]
			.flatMap((text) => (text ? shorten(text, 100) : []))
			.join(' at ');
		return row && person ? `${person} (${row})` : (row ?? person);
	};
	const groups = [...groupBy(people, (person) => person.error ?? person).values()];
	const lines = groups.slice(0, MOST_LINES).map((group) => {
		const { error, permissions } = group[0];
		const detail = error ?? (permissions && (permissionNames(permissions) || 'none'));
		return singleSpaced(listed(group.map(who), MOST_LINES) + (detail ? `: ${detail}` : ''));
	});
	return groups.length > MOST_LINES ? [...lines, `And ${groups.length - MOST_LINES} more.`] : lines;
}

function asHtmlText(text: string): string {
	// A form's closing page would read a backslash and an "n" as a line break.
	return escapeHtml(text).replaceAll('"', '&quot;').replaceAll('\\n', '\\<b></b>n');
}

function wording(opening: string[], sections: Section[]): { text: string; html: string } {
	const filled = sections
		.filter(([, people]) => people.length)
		.map(([heading, people]) => ({ heading, lines: linesOf(people) }));
	return {
		text: [
			...opening,
			...filled.map(({ heading, lines }) => [`${heading}:`, ...lines].join('\n- ')),
		].join('\n\n'),
		html: [
			...opening.map((text) => `<p>${asHtmlText(text)}</p>`),
			...filled.map(
				({ heading, lines }) =>
					`<p><b>${heading}:</b></p><ul>${lines.map((line) => `<li>${asHtmlText(line)}</li>`).join('')}</ul>`,
			),
		].join(''),
	};
}

export function summarise(run: Run): IDataObject | undefined {
	if (!wantsSummary(run)) return undefined;
	const rows = run.records
		.flatMap(({ output = [] }) => output)
		.filter((row): row is IDataObject => !(row instanceof Problem));
	const withStatus = (...statuses: string[]): IDataObject[] =>
		rows.filter(({ status }) => statuses.includes(textOf(status)));
	const real = netChanges(withStatus('updated', 'unchanged'));
	const imagined = netChanges(withStatus('would_update'));
	const peopleWith = (status: string): Person[] => withStatus(status).map(personOf);
	const lists = {
		gained: real.gained,
		lost: real.lost,
		invited: peopleWith('invited'),
		would_gain: imagined.gained,
		would_lose: imagined.lost,
		would_invite: peopleWith('would_invite'),
		unchecked: real.unchecked,
		not_invited: peopleWith('not_invited'),
		skipped: peopleWith('skipped'),
		failed: failures(run),
	};
	const sections: Section[] = [
		['Failed', lists.failed],
		['Gained', lists.gained],
		['Lost', lists.lost],
		['Invited', lists.invited],
		['Would gain', lists.would_gain],
		['Would lose', lists.would_lose],
		['Would be invited', lists.would_invite],
		['Set without a look at what they held', lists.unchecked],
		['Not guests yet', lists.not_invited],
		['Skipped', lists.skipped],
	];
	const unchanged = real.unchanged.length + imagined.unchanged.length;
	const counts = sections
		.slice(1)
		.flatMap(([heading, { length }]) => (length ? `${heading}: ${length}.` : []));
	const isDryRun = withStatus('would_update', 'would_invite').length > 0;
	const hasWritten = withStatus('updated', 'invited').length > 0;
	const outcome = hasWritten ? 'All rows were applied' : 'Nothing was changed';
	const failure = rows.length ? 'Some rows failed' : 'All rows failed';
	const title =
		(isDryRun && !hasWritten ? 'Dry run: ' : '') + (lists.failed.length ? failure : outcome);
	const opening = sentences(
		...counts,
		`Already right: ${unchanged}.`,
		`Failed: ${lists.failed.length}.`,
	);
	const { text, html } = wording([opening, ...run.warnings], sections);
	return {
		title,
		counts: {
			...Object.fromEntries(Object.entries(lists).map(([name, { length }]) => [name, length])),
			unchanged,
		},
		...lists,
		text: `${title}. ${text}`,
		html,
	};
}
