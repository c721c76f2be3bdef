// The ways in which an owner writes a list down.
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';

import { withFiles } from '../support/engine';
import { byEmail, byName } from '../support/parameters';
import { workbook } from '../support/workbooks';

const MARKS = [
	['Permissions', 'mailboxes', 'none'],
	['Berechtigungen', ' Mailboxes ', 'NONE'],
	['Mailboxes', 'TRUE', 'FALSE'],
	['Postfächer', 'ja', 'nein'],
	['Mailboxes?', 'x', ''],
];

export const style = fc.record({
	mode: fc.constantFrom('fields', 'json', 'autoMap', 'form', 'lines', 'csv', 'csv', 'workbook'),
	clientHeader: fc.constantFrom('Client', 'company name', 'Kunde'),
	person: fc.constantFrom('Email', 'E-mail Address', 'Courriel', 'named', 'Guest ID'),
	marks: fc.constantFrom(...MARKS),
	columnOrder: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
	rowOrder: fc.array(fc.nat(9), { minLength: 8, maxLength: 8 }),
	titles: fc.subarray([['Guests in March'], [], ['Prepared by', 'boss@example.com']]),
	separator: fc.constantFrom(',', ';', '\t'),
	note: fc.constantFrom('', 'since March', 'Call first,\nor write to help@example.com'),
});

/** Rows have the cells client, person, permissions and note. `headerAt` is the header's place among them. */
export function tableOf(list, { mode, clientHeader, person, marks, rowOrder, note }) {
	const isTable = !['fields', 'json'].includes(mode);
	const formMarks = ['Mailboxes', ['Allow mailboxes'], []];
	const [header, yes, no] = mode === 'form' ? formMarks : isTable ? marks : MARKS[0];
	const personOf = ({ id, email }) =>
		({ named: `Some Name <${email}>`, 'Guest ID': isTable ? String(id) : email })[person] ?? email;
	const ordered = list.toSorted((a, b) => rowOrder[list.indexOf(a)] - rowOrder[list.indexOf(b)]);
	return {
		header: [clientHeader, person === 'named' ? 'Email' : person, header, 'Notes'],
		rows: ordered.map((one) => [one.clientName, personOf(one), one.intent ? yes : no, note]),
		people: ordered,
		hasCheckboxes: !/^mailboxes$/i.test(String(yes).trim()),
		blankMeansNo: !no.length,
		headerAt: 0,
	};
}

/** A cell with this in it gets a quote there that the file does not escape. */
export const STRAY_QUOTE = '\u0001';

/** A spreadsheet makes numbers, truth values and errors of what is typed. */
const asTyped = (cells) =>
	cells.map(
		(cell) =>
			({ TRUE: true, FALSE: false, '#REF!': { error: cell } })[cell] ??
			(/^\d+$/.test(cell) ? Number(cell) : cell),
	);

/** The node's parameters and input items for a table. */
export async function inputOf(
	{ header, rows, headerAt },
	{ mode, columnOrder, titles, separator },
) {
	const ordered = (cells) => columnOrder.map((index) => cells[index]);
	const lines = [...titles, ...rows.toSpliced(headerAt, 0, header).map(ordered)];
	const companyId = byName('={{ $json.client }}');
	if (mode === 'fields') {
		const guest = [
			{ guestId: byEmail('={{ $json.email }}'), permissions: '={{ $json.permissions }}' },
		];
		return [
			{ inputMode: mode, companyId, guests: { guest } },
			rows.map(([client, email, permissions]) => ({ client, email, permissions })),
		];
	}
	if (mode === 'json') {
		const items = [...Map.groupBy(rows, ([client]) => client)].map(([client, own]) => ({
			client,
			guests: own.map(([, email, permissions]) => ({ email, permissions })),
		}));
		return [{ inputMode: mode, companyId, guestsJson: '={{ $json.guests }}' }, items];
	}
	if (mode === 'lines') return [{ inputMode: 'autoMap' }, lines.map((row) => ({ row }))];
	if (mode === 'workbook')
		return [{ inputMode: 'file' }, [withFiles({ data: await workbook(lines.map(asTyped)) })]];
	if (mode === 'csv') {
		const text = stringify(lines, { delimiter: separator }).replaceAll(STRAY_QUOTE, '"');
		return [{ inputMode: 'file' }, [withFiles({ data: text })]];
	}
	// A sheet's reader takes the first line for the header.
	const [names, ...below] = lines.slice(titles.length);
	return [
		{ inputMode: 'autoMap' },
		below.map((cells) => Object.fromEntries(names.map((name, n) => [name, cells[n]]))),
	];
}
