import { hasGuests } from './forms';
import { list, paragraphs, type Letter, type Mail } from './html';
import { errorsIn, found, type Read } from './items';
import type { Summary } from './outcome';
import { isLogged, isTableRight, tableNews, type Entry, type Saved } from './saving';

interface Client {
	company: string;
	company_id: number;
}

interface Review extends Client {
	guests: Array<{ email: string; name: string; holds: boolean }>;
	contact: string;
	From: string;
	Manager: string;
}

interface Starting {
	settings: { From: string; Manager: string };
	listed: { clients?: Array<Client & { contacts: string[] }>; notes?: string[] };
	guests: Read<{
		id: number;
		company_id: number;
		email: string;
		name: string;
		permissions: string[];
	}>;
	now: string;
}

interface Reviews {
	reviews: Review[];
	problems: string[];
	startedAt: string;
}

export function reviewsOf({ settings: { From, Manager }, listed, guests, now }: Starting): Reviews {
	const problems = [...new Set(errorsIn([listed, ...guests])), ...(listed.notes ?? [])];
	const reviews: Review[] = [];
	for (const { contacts, ...client } of listed.clients ?? []) {
		const own = found(guests)
			.filter(({ company_id }) => company_id === client.company_id)
			.map(({ email, name, permissions }) => ({ email, name, holds: permissions.length > 0 }));
		if (!own.length) continue;
		if (contacts.length === 1)
			reviews.push({ ...client, guests: own, contact: contacts[0], From, Manager });
		else
			problems.push(
				`${client.company} was not asked. Its row in the data table Clients needs one address under Contact.`,
			);
	}
	return { reviews, problems, startedAt: now };
}

export function reviewPage({ review }: { review: Review }): { page: string; fields: object[] } {
	const { company, guests } = review;
	const page = [
		paragraphs(
			`These people are guests of ${company} in Woodpecker, and can view its campaigns. Those with Mailboxes can also add and remove their own email accounts.`,
		),
		list(
			'Your guests',
			guests.map(
				({ name, email, holds }) => `${name} (${email})${holds ? ', with Mailboxes' : ''}`,
			),
		),
		paragraphs(
			'Tick those who should go, or nobody if all should stay. Whoever you tick loses Mailboxes at once. This page waits for 14 days after its email was sent.',
		),
	];
	const fieldOptions = { values: guests.map(({ email }) => ({ option: email })) };
	return {
		page: page.join(''),
		fields: [{ fieldLabel: 'Who should go?', fieldType: 'checkbox', fieldOptions }],
	};
}

interface Answered {
	review: Review;
	ticked?: string | string[];
	now: string;
}

interface Going {
	wanted: Array<Client & { email: string; permissions: [] }>;
	log: Entry[];
}

/** Only this client's own guests count, whatever the answer holds. */
export function thoseWhoGo({ review, ticked, now }: Answered): Going {
	const { company, company_id, contact, guests } = review;
	const goes = (email: string): boolean => [ticked].flat().includes(email);
	return {
		wanted: guests
			.filter(({ email }) => goes(email))
			.map(({ email }) => ({ company, company_id, email, permissions: [] })),
		log: guests.map(({ email }) => ({
			When: now,
			Who: email,
			Client: company,
			What: goes(email) ? 'Review: remove' : 'Review: keep',
			DecidedBy: contact,
		})),
	};
}

interface Reviewed {
	review: Review;
	going: Going;
	summary?: Summary;
	table: object[];
	saved: Saved;
}

/** One mail for the contact, and one for the manager if something is left to do. */
export function reviewMails({ review, going, summary, table, saved }: Reviewed): Letter[] {
	const { company, contact, Manager } = review;
	const struck = going.wanted.map(({ email }) => email);
	const hasFailed = !!summary?.counts.failed;
	const isKept = !struck.length || (hasGuests(table) && isTableRight(saved));
	const thanks = !struck.length
		? `Thank you. All guests of ${company} stay.`
		: hasFailed || !isKept
			? 'Thank you. Your decision could not be carried out in full, and the agency has been told.'
			: `Thank you. The guests below no longer have Mailboxes at ${company}.`;
	const toContact = {
		to: contact,
		subject: 'Your review of access in Woodpecker',
		html:
			paragraphs(thanks) + list('They can view campaigns until the agency removes them', struck),
	};
	if (!hasFailed && isKept && isLogged(saved)) return [toContact];
	const html = [
		list(`${contact} decided that these guests of ${company} should go`, struck),
		paragraphs(
			!struck.length && `${contact} decided that all guests of ${company} should stay.`,
			!isKept &&
				'The next Sync gives their access back unless their rows in the table Guests say none.',
			isKept &&
				hasFailed &&
				saved.plan?.rows?.length &&
				'Their rows say none, so the next Sync tries again.',
		),
		tableNews(saved),
		hasFailed ? summary?.html : '',
	];
	const subject = `The review of ${company} is not finished`;
	return [{ to: Manager, subject, html: html.join('') }, toContact];
}

export function reviewReport({
	started,
	log,
}: {
	started: Reviews;
	log: Array<Partial<Entry>>;
}): Mail {
	const { reviews, problems, startedAt } = started;
	const subject = 'The review of guest access in Woodpecker';
	const notReviewed = list('Not reviewed', problems);
	// A Data table node that fails gives an error or its own input, and for an empty table an empty item.
	if (reviews.length && Object.keys(log[0]).length && !('What' in log[0])) {
		const unread =
			'The table Access Log could not be read, so it is not known who has answered, or whom to remove.';
		return { subject, html: paragraphs(unread) + notReviewed };
	}

	const decisions = log.filter(
		({ What, When = '' }) =>
			What?.startsWith('Review: ') && Date.parse(When) >= Date.parse(startedAt),
	);
	const decisionsOf = ({ company, contact }: Review): Array<Partial<Entry>> =>
		decisions.filter(({ Client, DecidedBy }) => Client === company && DecidedBy === contact);
	const keptOwn = (review: Review): boolean =>
		review.guests.some(
			({ email, holds }) =>
				holds &&
				email.toLowerCase() === review.contact.toLowerCase() &&
				decisionsOf(review).some(({ Who, What }) => Who === email && What === 'Review: keep'),
		);
	const nameOf = ({ company, contact }: Review): string => `${company} (${contact})`;
	const silent = reviews.filter((review) => !decisionsOf(review).length);
	const html = [
		paragraphs(
			`Clients who were asked: ${reviews.length}. Clients who answered: ${reviews.length - silent.length}.`,
		),
		list(
			'Remove these guests in Woodpecker by hand, because they can still view campaigns',
			decisions
				.filter(({ What }) => What === 'Review: remove')
				.map(({ Who, Client }) => `${Who} at ${Client}`),
		),
		list('These have not answered, so nothing was changed for their guests', silent.map(nameOf)),
		list(
			'These contacts kept their own access to Mailboxes, which nobody else has reviewed',
			reviews.filter(keptOwn).map(nameOf),
		),
		notReviewed,
	];
	return { subject, html: html.join('') };
}
