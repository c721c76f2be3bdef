// Builds workbooks with ExcelJS, which shares no spreadsheet code with the node.
import { Workbook } from 'exceljs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

/** `tabs` has each tab's rows by its name. `shape` gets the tabs, and then the workbook. */
export async function workbook(tabs, shape = (() => {}) as (...parts) => unknown) {
	const book = new Workbook();
	const sheets = Object.entries(Array.isArray(tabs) ? { Guests: tabs } : tabs).map(
		([name, rows]) => {
			const sheet = book.addWorksheet(name);
			sheet.addRows(rows.map((cells) => cells.map((cell) => (cell === '' ? null : cell))));
			return sheet;
		},
	);
	shape(...sheets, book);
	return Buffer.from(await book.xlsx.writeBuffer());
}

export const SHEET = 'xl/worksheets/sheet1.xml';

/** For what no library would write. */
export function rewritten(bytes, part: string, change: (xml: string) => string, zipOptions = {}) {
	const parts = unzipSync(bytes);
	return Buffer.from(
		zipSync({ ...parts, [part]: strToU8(change(strFromU8(parts[part]))) }, zipOptions),
	);
}
