// A row's cells as a prospect's fields.
import { DateTime } from 'luxon';

import type { ProspectRecord } from '../../../api/prospects';
import { Problem, raise } from '../../../base/problem';
import { isBlank, show, textOf, unwrap } from '../../../base/values';
import type { Run } from '../../../runner/run';
import { Columns, type Cell, type Cells } from '../../../table/columns';
import { headerKey, NO_CHOICES, type ColumnChoices } from '../../../table/headers';
import { OPT_OUT_COLUMNS, PROSPECT_COLUMNS, type FieldHeaders } from '../../../table/knownColumns';
import {
	isNothing,
	missing,
	parseMailedText,
	refuseLinkedRecord,
	type Parser,
} from '../../../values/cell';
import { DAY_MS, dayAt, QUARTER_MS } from '../../../values/date';
import { parseRecipient } from '../../../values/email';
import { splitList } from '../../../values/list';

/** Mailchimp writes its tags as "warm","eu". */
function withoutQuotes(text: string): string {
	return text.replace(/^["“„]|["”“]$/g, '').replace(/^'(.*)'$/, '$1');
}

/** Woodpecker's form, "#warm #eu", from that or from a list with or without the signs. */
export function parseTags(value: unknown, field: string): string {
	refuseLinkedRecord(value, field);
	const tags = splitList(value, field)
		.filter((entry) => !isNothing(entry))
		.flatMap((entry) => withoutQuotes(parseMailedText(entry, field)).split(/\s(?=#)/))
		.map((tag) => tag.trim().replace(/^#/, ''))
		.filter(Boolean);
	const unclear = tags.find((tag) => /[\s#]/.test(tag));
	if (unclear === undefined) return [...new Set(tags)].map((tag) => `#${tag}`).join(' ');
	throw new Problem(
		`'${field}' holds a tag with a space or # inside`,
		`${show(unclear)} could be one tag or several. Separate tags with commas, and join the words of one tag with _.`,
	);
}

const ALL_COLUMNS: Record<string, FieldHeaders> = { ...PROSPECT_COLUMNS, ...OPT_OUT_COLUMNS };

/** The choices of the option Column Names. */
export const PROSPECT_FIELDS = {
	...Object.fromEntries(
		Object.entries(PROSPECT_COLUMNS).map(([field, { names }]) => [field, names[0]]),
	),
	optOut: 'Opted Out (Yes Leaves Them Out)',
	optIn: 'Consent (No Leaves Them Out)',
	status: 'Status (Read Only for Opt-Outs)',
};

export function prospectColumns(
	headers: string[],
	choices: ColumnChoices<string> = NO_CHOICES,
): Columns<string> {
	const adding = Object.keys(OPT_OUT_COLUMNS);
	return new Columns(headers, ALL_COLUMNS, { ...choices, adding, judgesReplaced: true });
}

function parsePhone(value: unknown, field: string): string {
	// A spreadsheet's apostrophe keeps a number from being read as a formula.
	const phone = parseMailedText(value, field).replace(/^['‘’]\s*/, '');
	if (!/^\+?\d+(?:[.,]\d+)?E\+?\d+$/i.test(phone)) return phone;
	throw new Problem(
		`'${field}' has lost some of its digits`,
		`A spreadsheet has shortened it to ${show(phone)}. Format the column as text, and take the numbers from their source again.`,
	);
}

/** Any of a prospect's fields but the email, by Woodpecker's name for it. */
export function parserOf(name: string): Parser<string> {
	if (name === 'tags') return parseTags;
	if (name === 'phone') return parsePhone;
	if (name.startsWith('snippet')) return parseMailedText;
	return (value, field) => parseMailedText([value].flat(), field);
}

/** A company's page is not the person's, and a column named only "URL" may hold any address. */
function isOwnProfile({ header, value }: Cell): boolean {
	const url = textOf(unwrap(value));
	return headerKey(header) === 'url'
		? /linkedin\.com\/in\//i.test(url)
		: !/linkedin\.com\/(?:company|school|showcase)\//i.test(url);
}

export function prospectFromRow(cells: Cells, columns: Columns<string>): ProspectRecord {
	const record: ProspectRecord = {
		email: columns.read(cells, 'email', parseRecipient) ?? raise(missing('Email')),
	};
	for (const field of Object.keys(PROSPECT_COLUMNS)) {
		if (field === 'email' || !columns.has(field)) continue;
		const isProfile = field === 'linkedin_url';
		const isWanted = (cell: Cell): boolean =>
			isBlank(cell.value) || (!isNothing(cell.value) && (!isProfile || isOwnProfile(cell)));
		const value = columns.read(cells, field, parserOf(field), isWanted);
		if (value) record[field] = value;
	}
	return record;
}

// A data table gives a day as a moment in UTC, which must not reach a mail as it is.

const STORED_MOMENT = /(?<![\w=/])\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z/g;

function asWritten(text: string, zone: string): string {
	const moment = DateTime.fromISO(text, { zone });
	if (!moment.isValid) return text;
	if (moment.toMillis() % DAY_MS === 0) return dayAt(moment.toMillis(), 'UTC');
	if (moment.equals(moment.startOf('day'))) return dayAt(moment.toMillis(), zone);
	if (moment.toMillis() % QUARTER_MS === 0) {
		throw new Problem(
			'A snippet could be a time, or a day that was picked in another time zone',
			`It is ${show(text)}, and the workflow's time zone is ${zone}. Keep the date in a column of text.`,
			'If it is a day, you can also set the workflow to your own time zone.',
		);
	}
	return moment.toFormat('yyyy-MM-dd HH:mm');
}

export function withSnippetDays(run: Run, record: ProspectRecord): ProspectRecord {
	for (const [field, text] of Object.entries(record)) {
		if (!field.startsWith('snippet') || !text.match(STORED_MOMENT)) continue;
		const zone = run.context.getTimezone();
		record[field] = text.replace(STORED_MOMENT, (moment) => asWritten(moment, zone));
	}
	return record;
}
