import { DateTime } from 'luxon';

import { paragraphs, type Letter, type Page } from './html';
import type { Summary } from './outcome';
import { isTableRight, tableNews, type Entry, type Saved } from './saving';

/** A guest at one client, as Plan Table Changes describes them. */
interface Place {
	company: string;
	email: string;
	name: string;
	until?: string;
	changed: boolean;
	row_gives: string;
	has_row: boolean;
	has_it: boolean;
	offboarded?: string;
	reason?: string;
}

type Comparison = Partial<Record<'wanted' | 'unchanged' | 'left_out', Place[]> & { error: string }>;

interface Request {
	company: string;
	email: string;
	lastDay: string;
	page: string;
	compared: Comparison;
	From: string;
	Manager: string;
}

function inWords(day: string): string {
	return DateTime.fromISO(day).setLocale('en-GB').toFormat('d MMMM yyyy');
}

interface Asking {
	form: { Email: string; 'Last day'?: string; Client?: string; Reason?: string };
	settings: { From: string; Manager: string };
	compared: Comparison;
	today: string;
}

type Answer = Page & { mail?: Letter; request?: Request };

export function answerTo({ form, settings, compared, today }: Asking): Answer {
	const { From, Manager } = settings;
	const refuse = (text: string): Page => ({
		title: 'Your request was not sent',
		html: paragraphs(text),
	});
	// What only the agency can mend is mailed to the manager, and not shown to whoever fills in the form.
	const trouble = (cause: string): Answer => ({
		...refuse(
			'Something is wrong on our side. Please try again later, or write to your contact at the agency.',
		),
		mail: {
			to: Manager,
			subject: 'A request for Woodpecker access could not be handled',
			html: paragraphs(`A request of ${form.Email} for Mailboxes could not be put to you.`, cause),
		},
	});

	const lastDay = DateTime.fromISO(form['Last day'] ?? '').toISODate();
	if (!lastDay || lastDay <= today || lastDay.startsWith('9999'))
		return refuse('The last day has to be a day that is still to come.');
	if (compared.error) return trouble(compared.error);
	const [place, another] = [...(compared.wanted ?? []), ...(compared.unchanged ?? [])];
	if (!place)
		return refuse(
			`${form.Email} is not a guest of any of our clients. Check the address, or ask your contact at the agency for an invitation.`,
		);
	if (another)
		return refuse(
			'You are a guest of several clients. Write the name of the one that you mean under Client, as Woodpecker shows it.',
		);
	const { company, email, name, until } = place;
	if (place.has_it)
		return {
			title: 'You have this access already',
			html: paragraphs(until ? 'It lasts at least until that day.' : 'It has no end date.'),
		};
	if (!place.has_row)
		return trouble(
			`The data table Guests needs the columns Client, Email, Permissions and Until, and rows for the guests of ${company}. Otherwise the access would never end.`,
		);

	const asked = `Mailboxes at ${company} until ${inWords(lastDay)}`;
	const page = paragraphs(
		`${name} (${email}) asks for ${asked}. They have ${place.changed ? 'no permission' : 'Mailboxes'} now, and the table Guests gives them ${place.row_gives}.`,
		until !== lastDay && 'What the table gives lasts longer, and stays as it is.',
		place.offboarded && `This person was offboarded on ${place.offboarded}.`,
		form.Client && `They wrote "${form.Client.slice(0, 100)}" as their client.`,
		form.Reason && `Their reason: ${form.Reason.slice(0, 1000)}`,
		'Anyone can fill in the form in their name. This page waits for three days after its email was sent.',
	);
	const next = 'A manager decides within three days. You get an email either way.';
	return {
		title: 'Your request was sent',
		html: paragraphs(next),
		mail: {
			to: email,
			subject: 'We have your request for access in Woodpecker',
			html: paragraphs(`You have asked for ${asked}.`, next),
		},
		request: { company, email, lastDay, page, compared, From, Manager },
	};
}

interface Deciding {
	request: Request;
	answer: { data?: { Decision?: string }; error?: string };
	compared: Comparison;
	now: string;
}

interface Decision {
	/** Why nothing is granted. */
	obstacle?: string;
	/** What only the manager is told about that. */
	cause?: string;
	/** The access that another decision has given them meanwhile. */
	has?: string;
	log: Entry[];
}

export function decisionOn({ request, answer, compared, now }: Deciding): Decision {
	const { left_out = [], wanted = [], unchanged = [], error } = compared;
	const [place] = [...left_out, ...wanted, ...unchanged] as Array<Place | undefined>;
	const DecidedBy = answer.data ? request.Manager : '';
	const refuse = (What: string, obstacle: string, cause?: string): Decision => ({
		obstacle,
		cause,
		has: place?.reason && place.has_it ? place.row_gives : undefined,
		log: [{ When: now, Who: request.email, Client: request.company, What, DecidedBy }],
	});

	if (answer.error)
		return refuse('Request not answered', 'The email to the manager could not be sent.');
	if (!answer.data) return refuse('Request not answered', 'Nobody decided within three days.');
	if (answer.data.Decision !== 'Approve') return refuse('Request declined', 'It was declined.');
	if (request.lastDay < now.slice(0, 10))
		return refuse('Request left out', 'Its last day had passed when it was approved.');
	if (place?.has_row && !place.reason) return { log: [] };
	const cause = place?.reason
		? `It is left out, because ${place.reason}.`
		: (error ?? 'The table Guests can no longer keep its end.');
	return refuse('Request left out', 'Something changed while the request was open.', cause);
}

interface Ending {
	request: Request;
	decision: Decision;
	summary?: Summary & { wanted: Array<{ until?: string }> };
	saved: Saved;
}

/** One mail for the manager, and one for the guest. */
export function requestMails({ request, decision, summary, saved }: Ending): Letter[] {
	const { email, company, Manager } = request;
	const mails = (subject: string, toGuest: string, toManager: string): Letter[] =>
		[
			{ to: Manager, html: toManager + tableNews(saved) },
			{ to: email, html: paragraphs(toGuest) },
		].map((mail) => ({ ...mail, subject: `The request for access in Woodpecker ${subject}` }));

	if (decision.has) {
		const has = `${decision.has} at ${company} already, through another decision. This request changed nothing.`;
		return mails('is settled', `You have ${has}`, paragraphs(`${email} has ${has}`));
	}
	if (!summary) {
		const refusal = `for Mailboxes at ${company} was not granted, and nothing was changed. ${decision.obstacle}`;
		const toManager = paragraphs(`The request of ${email} ${refusal}`, decision.cause);
		return mails('was not granted', `Your request ${refusal}`, toManager);
	}
	if (summary.counts.failed)
		return mails(
			'is not finished',
			'Your request was approved, but Woodpecker did not confirm the change. The manager has been told.',
			summary.html,
		);
	const [{ until }] = summary.wanted;
	const access = `Mailboxes at ${company}${until ? ` until ${inWords(until)}` : ''}`;
	if (isTableRight(saved))
		return mails(
			'was approved',
			`You now have the permission ${access}.`,
			paragraphs(`${email} now has ${access}.`),
		);
	return mails(
		'is not finished',
		`You have the permission Mailboxes at ${company} now, but it could not be recorded, so it may end early. The manager has been told.`,
		paragraphs(`${email} got ${access}. The next Sync reverses this unless their row says so too.`),
	);
}

interface Row {
	id: number;
	company_id: number;
	company: string;
	email: string;
	status?: string;
	permissions: string[];
	until?: string;
	error?: string;
}

interface Morning {
	settings: { Manager: string };
	rows: Row[];
	/** Those whose access ends on this day are reminded. */
	day: string;
}

export function reminders({ settings, rows, day }: Morning): Letter[] {
	if (rows.every(({ error }) => error)) {
		const subject = 'Woodpecker guests. Nobody could be reminded today';
		return [{ to: settings.Manager, subject, html: paragraphs(rows[0].error) }];
	}
	const endOf = ({ until }: Row): string =>
		(until && DateTime.fromISO(until).toISODate()) || 'never';
	// Of several rows for one guest, the one that lasts longest counts.
	const holders = rows
		.filter(({ status, permissions }) => status === 'unchanged' && permissions.length)
		.sort((one, other) => endOf(one).localeCompare(endOf(other)));
	return [...new Map(holders.map((row) => [`${row.company_id} ${row.id}`, row])).values()]
		.filter((row) => endOf(row) === day)
		.map(({ email, company }) => ({
			to: email,
			subject: `Your access to mailboxes in Woodpecker ends on ${inWords(day)}`,
			html: paragraphs(
				`You have the permission Mailboxes at ${company} until ${inWords(day)}. If you need it for longer, ask again with the request form, or write to your contact at the agency.`,
			),
		}));
}
