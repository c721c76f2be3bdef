// The pages of the forms that the agency's own staff use.
import { list, paragraphs, type Page } from './html';
import { outcome, type Applied, type Summary } from './outcome';
import { isLogged, isTableRight, tableNews, type Plan, type Saved } from './saving';

/** A Data table node that fails or finds nothing gives an item too. */
export function hasGuests(table: object[]): boolean {
	return table.some((row) => Object.keys(row).some((column) => column.toLowerCase() === 'email'));
}

type Comparison = Plan & {
	can_apply?: boolean;
	unchanged?: Array<{
		email: string;
		company: string;
		until?: string;
		has_it: boolean;
		row_gives: string;
	}>;
	left_out?: Array<{ email: string; company?: string; reason: string }>;
};

export function previewed({ summary, compared }: { summary: Summary; compared: Comparison }): {
	can_apply: boolean;
	html: string;
} {
	const { can_apply = false, error, html = '' } = compared;
	return {
		can_apply,
		html: can_apply ? summary.html + html : paragraphs(error) + html + summary.html,
	};
}

type Confirmed = Applied & { compared: Comparison; table: object[] };

export function confirmed({ compared, table, ...applied }: Confirmed): Page {
	const { title, html: done } = outcome(applied);
	const leftOut = (compared.left_out ?? []).map(
		({ email, company, reason }) => `${email}${company ? ` at ${company}` : ''}, because ${reason}`,
	);
	const ending = (compared.unchanged ?? [])
		.filter(({ until, has_it }) => until && has_it)
		.map(({ email, company, row_gives }) => `${email} at ${company} (${row_gives})`);
	const html =
		list('Left out from the start', leftOut) + list('These keep their end', ending) + done;
	const isKept = hasGuests(table) && isTableRight(applied.saved);
	if (isKept || !applied.summary.can_undo) return { title, html };
	const warning = paragraphs(
		'These changes are not in the table Guests. The next Sync reverses them unless someone puts them there.',
	);
	return { title: 'This is not finished', html: warning + html };
}

type Places = Array<{ company: string }>;

interface Offboarding {
	email: string;
	summary: {
		lost: Places;
		still_guest?: Places;
		failed: Array<{ company?: string; error: string }>;
	};
	table: object[];
	saved: Saved;
}

export function offboarded({ email, summary, table, saved }: Offboarding): Page {
	const { lost, failed, still_guest = [] } = summary;
	const clientsOf = (places: Places): string[] => places.map(({ company }) => company);
	const rows = saved.plan?.rows?.length ?? 0;
	const isKept = hasGuests(table) && isTableRight(saved);
	const html = [
		list(
			'This could not be done',
			failed.map(({ company, error }) => (company ? `${company}: ${error}` : error)),
		),
		list(`${email} lost Mailboxes at`, clientsOf(lost)),
		paragraphs(!lost.length && !failed.length && `${email} held no permission at any client.`),
		tableNews(saved),
		paragraphs(
			isKept && `Rows of the table Guests that now say none: ${rows}.`,
			isKept &&
				!rows &&
				'If the table has this person under another address, set those rows to none.',
			!isLogged(saved) &&
				'A page that is still open may give the access back, so have it declined.',
			!isTableRight(saved) && 'Set their rows to none, or the next Sync gives the access back.',
		),
		list(
			'They can view campaigns until you remove them in Woodpecker by hand, at',
			clientsOf(still_guest),
		),
	];
	const title = isKept && !failed.length ? 'The permissions are gone' : 'This is not finished';
	return { title, html: html.join('') };
}
