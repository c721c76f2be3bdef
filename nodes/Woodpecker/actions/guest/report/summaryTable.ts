// A summary's `html` and `text`, for someone who has never seen n8n.
import { upperFirst } from 'lodash';
import { DateTime } from 'luxon';

import { getOrCreate, groupBy } from '../../../base/collections';
import { escapeHtml, listed, sentences, shorten, singleSpaced } from '../../../base/text';
import { isDay, type Until } from '../shared/requestedChange';
import { mostShown, SECTION_HEADINGS, type Entry, type SectionKind } from './lists';
import { permissionNames } from './rows';

export interface Section {
	kind: SectionKind;
	entries: Entry[];
}

export const LONGEST_NAME = 100;

interface TableLine {
	name?: string;
	email?: string;
	place?: string;
	company?: string;
	what: string;
	/** Absent for a row that changes nothing. */
	when?: string;
	/** Whether `email` lists many people who fail alike. */
	isShared?: boolean;
}

/** More rows than this that fail alike share a line. */
const MOST_REPEATED = 3;

export function endText({ text }: Pick<Until, 'text'>, zone: string): string {
	const end = DateTime.fromISO(text, { zone, locale: 'en-GB' });
	return isDay(text)
		? end.toFormat('d MMMM yyyy')
		: `${end.toFormat('d MMMM yyyy, HH:mm')} (${zone})`;
}

function changeOf(
	kind: SectionKind,
	entry: Entry,
	endOfAccess: (until: Until) => string,
): Pick<TableLine, 'what' | 'when'> {
	const { person, until, offered = [], reason } = entry;
	const permissions = permissionNames(person.permissions ?? offered);
	const lasting = until ? `Until ${endOfAccess(until)}` : 'No end date';
	const expiry = until?.hasPassed && `(it was given until ${endOfAccess(until)})`;
	const why = entry.isUnlisted ? ', for not being on the list' : '';
	const toInvite = `to invite them, with ${permissions || 'no permission'}`;
	switch (kind) {
		case 'would_lose':
			return {
				what: `Loses ${permissions}${why}`,
				when: sentences('As soon as this is applied', expiry),
			};
		case 'lost':
			return { what: `Lost ${permissions}${why}`, when: sentences('Now', expiry) };
		case 'refused':
			return { what: sentences(`Would have lost ${permissions}${why}`, expiry) };
		case 'would_gain':
			return { what: `Gets ${permissions}`, when: lasting };
		case 'gained':
			return { what: `Got ${permissions}`, when: lasting };
		case 'would_invite':
			return { what: `Woodpecker would be asked ${toInvite}`, when: lasting };
		case 'invited':
			return { what: `Woodpecker was asked ${toInvite}`, when: lasting };
		case 'unchecked':
			return { what: `Set to ${permissions || 'none'}`, when: permissions ? lasting : 'Now' };
		default:
			return { what: reason ?? 'This person is not a guest, and was not invited.' };
	}
}

function short(text: string | undefined): string | undefined {
	return text && singleSpaced(shorten(text, LONGEST_NAME));
}

function sharedLine(entries: Entry[], what: string, most: number): TableLine {
	const names = entries.flatMap(({ person, place }) => {
		const email = short(person.email);
		return (email && place ? `${email} (${place})` : (email ?? place)) ?? [];
	});
	return { email: listed(names, most) || undefined, what, isShared: true };
}

function tableLinesOf({ kind, entries }: Section, zone: string): TableLine[] {
	const ends = new Map<string, string>();
	const endOfAccess = (until: Until): string =>
		getOrCreate(ends, until.text, () => endText(until, zone));
	const most = mostShown(kind);

	const lines: TableLine[] = [];
	let shown = 0;
	for (const group of groupBy(entries, (entry) => entry.reason ?? entry).values()) {
		if (lines.length >= most) break;
		shown += group.length;
		const isAboutNobody = group.every(({ person, place }) => !person.email && !place);
		if (group.length > MOST_REPEATED || isAboutNobody) {
			lines.push(sharedLine(group, changeOf(kind, group[0], endOfAccess).what, most));
			continue;
		}
		for (const entry of group) {
			const { name, person, place } = entry;
			const who = {
				name: short(name),
				email: short(person.email),
				company: short(person.company),
				place,
			};
			lines.push({ ...who, ...changeOf(kind, entry, endOfAccess) });
		}
	}
	const more = entries.length - shown;
	return more ? [...lines, { what: `And ${more.toLocaleString('en-US')} more.` }] : lines;
}

// A mail keeps the styles, and n8n's forms drop them.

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

/** To fit a phone, an address may wrap before its @, and a time zone after its slash. */
function asCellText(text: string): string {
	return asHtmlText(text).replace(/(?=@)|(?<=\w\/)/g, '<wbr>');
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
	return `<td${columns > 1 ? ` colspan="${columns}"` : ''}>${asCellText(text)}</td>`;
}

function lineAsHtml({ name, email, place, company, what, when, isShared }: TableLine): string {
	const person = [
		name && `<div><b>${asCellText(name)}</b></div>`,
		place && `<div><b>${asCellText(upperFirst(place))}</b></div>`,
		email && `<div>${asCellText(email)}</div>`,
	].join('');
	// Beside many addresses, the cause would be squeezed into a sliver.
	if (isShared || (!person && !company))
		return `${ROW}<td colspan="${COLUMNS.length}">${asCellText(what)}${person}</td></tr>`;
	const change = when ? cell(what) + cell(when) : cell(what, 2);
	return `${ROW}<td>${person}</td>${cell(company)}${change}</tr>`;
}

export function paragraphs(texts: string[]): string {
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
	const table = `<table cellpadding="6" style="font-family:sans-serif;font-size:13px;border-collapse:collapse;width:100%;max-width:760px"><thead><tr>${head}</tr></thead><tbody>${rows.join('')}</tbody></table>`;
	const blocks = lists.map(({ heading, lines }) =>
		[`${heading}:`, ...lines.map(lineAsText)].join('\n- '),
	);
	return {
		text: [...opening, ...blocks, ...closing].join('\n\n'),
		html: paragraphs(opening) + (rows.length ? table : '') + paragraphs(closing),
	};
}
