import type { ProspectRecord } from '../../../api/prospects';
import { raise } from '../../../base/problem';
import { textOf, unwrap } from '../../../base/values';
import { Columns, type Cell, type Cells } from '../../../input/tables/columns';
import { headerKey } from '../../../input/tables/headers';
import { FIRST_WORDS } from '../../../input/tables/vocabulary';
import { OPT_OUT_COLUMNS, PROSPECT_COLUMNS } from '../../../input/tables/words';
import { missing, parseMailedText, type Parser } from '../../../input/values/cell';
import { parseRecipient } from '../../../input/values/email';
import { parseTags } from './tags';

export function prospectColumns(headers: string[], vocabulary = FIRST_WORDS): Columns<string> {
	return new Columns<string>(headers, { ...PROSPECT_COLUMNS, ...OPT_OUT_COLUMNS }, vocabulary);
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
		const isWanted =
			field === 'linkedin_url' && columns.vocabulary.hasRanks ? isOwnProfile : undefined;
		const value = columns.read(cells, field, parserOf(field), isWanted);
		if (value) record[field] = value;
	}
	return record;
}
