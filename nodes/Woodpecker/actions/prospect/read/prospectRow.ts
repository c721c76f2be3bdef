import type { ProspectRecord } from '../../../api/prospects';
import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { isBlank, textOf, unwrap } from '../../../base/values';
import { NO_CHOICES, type ColumnChoices } from '../../../input/tables/columnChoices';
import { Columns, type Cell, type Cells } from '../../../input/tables/columns';
import { headerKey } from '../../../input/tables/headerKeys';
import {
	OPT_OUT_COLUMNS,
	PROSPECT_COLUMNS,
	type FieldHeaders,
} from '../../../input/tables/knownColumns';
import { missing, parseMailedText, type Parser } from '../../../input/values/cell';
import { parseRecipient } from '../../../input/values/email';
import { isNothing } from '../../../input/values/exported';
import { parseTags } from './tags';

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
