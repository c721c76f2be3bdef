import { raise } from '../base/problem';
import { missing, parseText } from './cell';
import {
	Columns,
	EMAIL_HEADERS,
	FIRST_NAME_HEADERS,
	LAST_NAME_HEADERS,
	type Cells,
} from './columns';
import { parseEmail } from './email';
import { parseTags } from './tags';

/** A prospect as Woodpecker takes it. */
export type ProspectRecord = { email: string } & Record<string, string>;

export const MOST_SNIPPETS = 15;

/** By Woodpecker's field names. `status` is left out: a sheet's could restart or end the mailing. */
export const PROSPECT_COLUMNS: Record<string, string[]> = {
	email: [...EMAIL_HEADERS, 'Prospect Email'],
	first_name: FIRST_NAME_HEADERS,
	last_name: LAST_NAME_HEADERS,
	company: ['Company', 'Company Name', 'Organization', 'Organisation'],
	title: ['Job Title', 'Title', 'Position'],
	industry: ['Industry'],
	website: ['Website', 'Company Website'],
	linkedin_url: ['LinkedIn URL', 'LinkedIn', 'LinkedIn Profile'],
	phone: ['Phone', 'Phone Number', 'Telephone'],
	address: ['Address', 'Street Address'],
	city: ['City', 'Town'],
	state: ['State', 'Province'],
	country: ['Country'],
	tags: ['Tags', 'Tag'],
	...Object.fromEntries(
		Array.from({ length: MOST_SNIPPETS }, (_, n) => [`snippet${n + 1}`, [`Snippet ${n + 1}`]]),
	),
};

export function prospectColumns(headers: string[]): Columns<string> {
	return new Columns(headers, PROSPECT_COLUMNS);
}

export function prospectFromRow(cells: Cells, columns: Columns<string>): ProspectRecord {
	columns.require(['email']);
	const record: ProspectRecord = {
		email: columns.read(cells, 'email', parseEmail) ?? raise(missing('Email')),
	};
	for (const field of Object.keys(PROSPECT_COLUMNS)) {
		if (field === 'email' || !columns.has(field)) continue;
		const value = columns.read(cells, field, field === 'tags' ? parseTags : parseText);
		if (value) record[field] = value;
	}
	return record;
}
