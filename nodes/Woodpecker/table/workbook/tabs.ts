// Which tabs of a workbook are the list.
import { partition } from 'lodash';

import { Problem } from '../../base/problem';
import { fold, listed, sentences } from '../../base/text';
import { show } from '../../base/values';
import { bestHeader, MOST_LINES_SEARCHED, type Header, type Line } from '../headerLine';
import { readTables, type TableReader, type TableRow } from '../readTables';
import { Archive } from './archive';
import { linesOfTab } from './tabLines';
import { openWorkbook, type Tab, type Workbook } from './workbook';

interface TabChoice {
	sheetName?: string;
	allSheets?: boolean;
}

function named(tabs: Tab[]): string {
	return listed(
		tabs.map(({ name }) => show(name)),
		20,
	);
}

function byName(book: Workbook, visible: Tab[], name: string): Tab {
	const tab = book.tabs.find((one) => fold(one.name) === fold(name));
	if (tab && !tab.isHidden) return tab;
	throw new Problem(
		tab ? 'The chosen tab is hidden' : 'The workbook has no tab of this name',
		`The list is expected on ${show(name)}, and the visible tabs are ${named(visible)}. ${tab ? 'Unhide it if it is the list' : 'Rename the one that is the list'}.`,
		"Or change 'Sheet Name'.",
	);
}

async function headerOf<Field extends string>(
	book: Workbook,
	tab: Tab,
	{ match }: TableReader<Field>,
): Promise<Header<Field> | undefined> {
	const top: Line[] = [];
	for await (const line of linesOfTab(book, tab).lines)
		if (top.push(line) === MOST_LINES_SEARCHED) break;
	return bestHeader(top, match);
}

async function chosenTabs<Field extends string>(
	book: Workbook,
	{ sheetName, allSheets }: TabChoice,
	reader: TableReader<Field>,
): Promise<Tab[]> {
	const visible = book.tabs.filter(({ isHidden }) => !isHidden);
	if (sheetName !== undefined && allSheets)
		throw new Problem(
			"'Sheet Name' and 'All Sheets' contradict each other",
			'',
			'Remove one of the two options.',
		);
	if (sheetName !== undefined) return [byName(book, visible, sheetName)];
	const lists = visible.filter(({ name }) => allSheets || !reader.sideTabs?.has(name));
	if (lists.length === 1) return lists;
	const fitting: Tab[] = [];
	let nearest = { tabs: [] as Tab[], score: 0 };
	for (const tab of lists.length ? lists : visible) {
		const header = await headerOf(book, tab, reader);
		if (header && !reader.lacks(header.columns)) fitting.push(tab);
		if (header && header.score > nearest.score) nearest = { tabs: [tab], score: header.score };
	}
	if (fitting.length < 2 || allSheets) return fitting.length ? fitting : nearest.tabs;
	throw new Problem(
		'Several tabs of the workbook could be the list',
		`They are ${named(fitting)}. Hide or remove all but one.`,
		"Or choose one with the option 'Sheet Name', or read them all with 'All Sheets'.",
	);
}

export async function readWorkbook<Field extends string>(
	bytes: Uint8Array,
	choice: TabChoice,
	reader: TableReader<Field>,
): Promise<Array<TableRow<Field>>> {
	const book = await openWorkbook(new Archive(bytes, reader.pace));
	const beside = book.tabs.filter(({ name }) => reader.sideTabs?.has(name));
	for (const tab of beside) await reader.sideTabs?.read(linesOfTab(book, tab));
	const tabs = await chosenTabs(book, choice, reader);
	const [read, unread] = partition(book.tabs, (tab) => tabs.includes(tab) || beside.includes(tab));
	reader.note(
		sentences(
			`Tabs read: ${named(read) || 'none'}.`,
			unread.length && `Not read: ${named(unread)}.`,
		),
	);
	return await readTables(
		tabs.map((tab) => linesOfTab(book, tab)),
		reader,
	);
}
