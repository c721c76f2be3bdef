// An input item as a table's row.
import type { INodeExecutionData } from 'n8n-workflow';

import { isBlank, isRecord, textOf } from '../base/values';
import { RECORD_ID } from '../values/cell';
import { asPositiveInteger, wordOf } from '../values/scalars';
import { asTick } from './checkbox';
import { ROW_NUMBER, type Cells } from './columns';
import { isOwnName, matchHeader } from './headers';
import { GUEST_COLUMNS, PROSPECT_COLUMNS } from './knownColumns';

// Some of n8n's nodes put a row's columns inside the item, beside fields of their own.

const NOTION_PREFIX = 'property_';
export const PEOPLE = {
	guest: GUEST_COLUMNS.email,
	prospect: PROSPECT_COLUMNS.email,
	id: GUEST_COLUMNS.guestId,
};

function without(json: Cells, ...keys: string[]): Cells {
	return Object.fromEntries(Object.entries(json).filter(([key]) => !keys.includes(key)));
}

function unwrapped(json: Cells): Cells | undefined {
	if (isRecord(json.fields) && 'createdTime' in json) {
		return { ...json.fields, ...without(json, 'id', 'createdTime', 'fields') };
	}
	if (isRecord(json.body) && isRecord(json.headers) && 'query' in json) {
		return {
			...json.body,
			...without(json, 'headers', 'params', 'query', 'body', 'webhookUrl', 'executionMode'),
		};
	}
	if (
		typeof json.id !== 'string' ||
		!Object.keys(json).some((key) => key.startsWith(NOTION_PREFIX))
	)
		return undefined;
	const entries = Object.entries(without(json, 'id', 'name', 'url'));
	return Object.fromEntries(
		entries.map(([key, value]) => [
			key.startsWith(NOTION_PREFIX) ? key.slice(NOTION_PREFIX.length) : key,
			value,
		]),
	);
}

/** The columns of an item from Airtable, a webhook or Notion. A row that names a person itself is flat. */
export function cellsOf(json: Cells): Cells {
	const inner = unwrapped(json);
	const isFlat =
		!inner ||
		asPositiveInteger(json.id) ||
		Object.keys(json).some((key) => Object.values(PEOPLE).some((field) => isOwnName(key, field)));
	return isFlat ? json : inner;
}

/** The number or ID by which a row's own source knows it. */
export function ownLabelOf(json: Cells): string | undefined {
	const number = asPositiveInteger(json[ROW_NUMBER]);
	if (number) return `row ${number}`;
	const id = 'createdAt' in json && asPositiveInteger(json.id);
	if (id) return `row ID ${id}`;
	return RECORD_ID.test(textOf(json.id)) ? `record ${textOf(json.id)}` : undefined;
}

const CHECKBOXES = { mailboxes: GUEST_COLUMNS.mailboxes };
const UNTICKED = ['false', 'falsch', 'faux', 'falso', 'fałsz', '☐'];
// What a data table, and Airtable's older node, give every row.
export const OWN_COLUMNS = [
	['id', 'createdAt', 'updatedAt'],
	['id', 'createdTime'],
];

/** Sheets number their empty rows too, and a column of checkboxes runs on below the data. */
export function isEmptyCell(header: string, value: unknown): boolean {
	return (
		header === ROW_NUMBER ||
		isBlank(value) ||
		UNTICKED.includes(wordOf(value)) ||
		(asTick(value) === false && !!matchHeader(header, CHECKBOXES))
	);
}

export function isEmptyItem({ json, binary }: INodeExecutionData): boolean {
	const own = OWN_COLUMNS.find((headers) => headers.every((header) => header in json)) ?? [];
	return (
		!Object.keys(binary ?? {}).length &&
		Object.entries(cellsOf(json)).every(
			([header, value]) => own.includes(header) || isEmptyCell(header, value),
		)
	);
}
