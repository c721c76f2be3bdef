// A summary's `html` as a table, and its `text`. A mail keeps the styles, and n8n's forms drop them.

import { upperFirst } from 'lodash';

import { sentences } from '../../../base/show';
import { escapeHtml, singleSpaced } from '../../../base/text';
import { SECTION_HEADINGS } from './lists';
import { tableLinesOf, type Section, type TableLine } from './tableLines';

const PREVIEW = 'Nothing below has happened yet.';
const MAILBOXES =
	"The permission Mailboxes lets a guest add and remove their own email accounts at that client. Without it, they can still view the client's campaigns.";
const INVITATIONS =
	'An invitation changes nothing for someone who is a guest already. One that is still pending keeps its first permissions.';
const COLUMNS = ['Person', 'Client', 'Change', 'When'];
const FONT = 'font-family:sans-serif;font-size:14px';
const ROW = '<tr valign="top" style="border-top:1px solid #ddd">';

function asHtmlText(text: string): string {
	// A form's page would read a backslash and an "n" as a line break, and {{ }} as an expression.
	return escapeHtml(text)
		.replaceAll('"', '&quot;')
		.replace(/\\(?=n)|\{(?=\{)/g, '$&<b></b>');
}

function lineAsText({ name, email, place, company, what, when }: TableLine): string {
	const person = name && email ? `${name} (${email})` : email;
	const who = sentences(
		person,
		company && (person ? `at ${company}` : company),
		place && (person || company ? `(${place})` : place),
	);
	return singleSpaced([who, when ? `${what}. ${when}.` : what].filter(Boolean).join(': '));
}

function cell(text = '', columns = 1): string {
	return `<td${columns > 1 ? ` colspan="${columns}"` : ''}>${asHtmlText(text)}</td>`;
}

function lineAsHtml({ name, email, place, company, what, when, isShared }: TableLine): string {
	const person = [
		name && `<div><b>${asHtmlText(name)}</b></div>`,
		place && `<div><b>${asHtmlText(upperFirst(place))}</b></div>`,
		email && `<div style="overflow-wrap:anywhere">${asHtmlText(email)}</div>`,
	].join('');
	// Beside many addresses, the cause would be squeezed into a sliver.
	if (isShared || (!person && !company))
		return `${ROW}<td colspan="${COLUMNS.length}">${asHtmlText(what)}${person}</td></tr>`;
	const change = when ? cell(what) + cell(when) : cell(what, 2);
	return `${ROW}<td>${person}</td>${cell(company)}${change}</tr>`;
}

function paragraphs(texts: string[]): string {
	return texts.map((text) => `<p style="${FONT}">${asHtmlText(text)}</p>`).join('');
}

/** The notes stand below the table, where they do not push it off a phone's screen. */
export function asTable(
	headline: string,
	sections: Section[],
	notes: string[],
	timeZone: string,
): { text: string; html: string } {
	const lists = sections.map((section) => ({
		heading: `${SECTION_HEADINGS[section.kind]} (${section.entries.length.toLocaleString('en-US')})`,
		lines: tableLinesOf(section, timeZone),
	}));
	const isPreview = sections.some(({ kind }) => kind.startsWith('would_'));
	const isOnlyPreview = !sections.some(({ kind }) =>
		['gained', 'lost', 'invited', 'unchecked'].includes(kind),
	);
	const opening = isPreview
		? [sentences(headline, isOnlyPreview && PREVIEW), MAILBOXES]
		: [headline];
	const hasInvitations = sections.some(({ kind }) => kind === 'invited' || kind === 'would_invite');
	const closing = hasInvitations ? [INVITATIONS, ...notes] : notes;

	const rows = lists.map(
		({ heading, lines }) =>
			`<tr><th colspan="${COLUMNS.length}" align="left" style="background:#f0f0f0">${heading}</th></tr>${lines.map(lineAsHtml).join('')}`,
	);
	const head = COLUMNS.map((name) => `<th align="left">${name}</th>`).join('');
	const table = `<table cellpadding="6" style="${FONT};border-collapse:collapse;width:100%;max-width:760px"><thead><tr>${head}</tr></thead><tbody>${rows.join('')}</tbody></table>`;
	const blocks = lists.map(({ heading, lines }) =>
		[`${heading}:`, ...lines.map(lineAsText)].join('\n- '),
	);
	return {
		text: [...opening, ...blocks, ...closing].join('\n\n'),
		html: paragraphs(opening) + (rows.length ? table : '') + paragraphs(closing),
	};
}
