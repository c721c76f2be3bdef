import type { ProspectRecord } from '../../../api/prospects';
import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { isBlank, textOf, unwrap } from '../../../base/values';
import { Columns, type Cell, type Cells } from '../../../input/tables/columns';
import { headerKey } from '../../../input/tables/headers';
import { FIRST_WORDS } from '../../../input/tables/vocabulary';
import { OPT_OUT_COLUMNS, PROSPECT_COLUMNS } from '../../../input/tables/words';
import { missing, parseMailedText, type Parser } from '../../../input/values/cell';
import { parseRecipient } from '../../../input/values/email';
import { isNothing } from '../../../input/values/exported';
import { parseTags } from './tags';

export function prospectColumns(
	headers: string[],
	vocabulary = FIRST_WORDS,
	ignored: string[] = [],
): Columns<string> {
	return new Columns<string>(headers, { ...PROSPECT_COLUMNS, ...OPT_OUT_COLUMNS }, vocabulary, {
		ignored,
		named: [],
	});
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
		const isProfile = field === 'linkedin_url' && columns.vocabulary.hasRanks;
		const isWanted = (cell: Cell): boolean =>
			isBlank(cell.value) || (!isNothing(cell.value) && (!isProfile || isOwnProfile(cell)));
		const value = columns.read(cells, field, parserOf(field), isWanted);
		if (value) record[field] = value;
	}
	return record;
}
