import { raise } from '../base/problem';
import { textOf, unwrap } from '../base/values';
import { missing, parseMailedText, type Parser } from './cell';
import { Columns, type Cell, type Cells } from './columns';
import { parseRecipient } from './email';
import { headerKey } from './headers';
import { parseTags } from './tags';
import { OPT_OUT_COLUMNS, PROSPECT_COLUMNS } from './vocabulary';

/** A prospect as Woodpecker takes it. */
export type ProspectRecord = { email: string } & Record<string, string>;

export function prospectColumns(headers: string[], isExtended = false): Columns<string> {
	return new Columns<string>(headers, { ...PROSPECT_COLUMNS, ...OPT_OUT_COLUMNS }, isExtended);
}

/** Any of a prospect's fields but the email, by Woodpecker's name for it. */
export function parserOf(name: string): Parser<string> {
	if (name === 'tags') return parseTags;
	// A spreadsheet's apostrophe keeps a number from being read as a formula.
	if (name === 'phone')
		return (value, field) => parseMailedText(value, field).replace(/^['‘’]\s*/, '');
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
		const isWanted = field === 'linkedin_url' && columns.isExtended ? isOwnProfile : undefined;
		const value = columns.read(cells, field, parserOf(field), isWanted);
		if (value) record[field] = value;
	}
	return record;
}
