import { list, paragraphs, type Mail } from './html';
import { errorsIn, found, type Read } from './items';

interface OfClient {
	id: number;
	client_id: number;
	client_name: string;
}

interface Given {
	settings: { FewestProspects: number };
	clients: Read<{ id: number; name: string }>;
	mailboxes: Read<OfClient & { email: string; type: string; error_message?: string | null }>;
	campaigns: Read<OfClient & { name: string; queue?: number | null }>;
}

export function weeklyNews({ settings, clients, mailboxes, campaigns }: Given): Mail {
	const fewest = settings.FewestProspects;
	const unread = [...new Set(errorsIn([...clients, ...mailboxes, ...campaigns]))];
	const broken = found(mailboxes);
	const running = found(campaigns);
	const uncounted = running.filter(({ queue }) => typeof queue !== 'number');
	const low = running.filter(({ queue }) => typeof queue === 'number' && queue < fewest);
	const idle = found(clients).filter(({ id }) => !running.some((one) => one.client_id === id));
	// A client whose campaigns could not be read looks like one that has none.
	const isIdleCertain = !errorsIn([...clients, ...campaigns]).length;

	const html = [
		list(
			'Broken mailboxes',
			broken.map(
				(one) =>
					`${one.client_name}: ${one.email} cannot ${one.type === 'SMTP' ? 'send' : 'receive'}. ${one.error_message ?? 'It has to be reconnected.'}`,
			),
		),
		list(
			`Campaigns with fewer than ${fewest} prospects left`,
			low.map((one) => `${one.client_name}: ${one.name} has ${one.queue} left.`),
		),
		list(
			isIdleCertain
				? 'Active clients that have no running campaign'
				: 'Active clients that have no running campaign, or could not be checked',
			idle.map(({ name }) => name),
		),
		list(
			'Woodpecker did not say how many prospects these campaigns have left',
			uncounted.map((one) => `${one.client_name}: ${one.name}`),
		),
		list('This could not be checked', unread),
	].join('');
	const subject = [
		'Woodpecker this week.',
		(unread.length || uncounted.length) && 'Not everything could be checked.',
		`Broken mailboxes: ${new Set(broken.map((one) => `${one.client_id} ${one.email}`)).size}.`,
		`Campaigns running out: ${low.length}.`,
		isIdleCertain && `Clients with no running campaign: ${idle.length}.`,
	];
	const allWell =
		'Every active client has a running campaign, none of those is short of prospects, and no mailbox is broken.';
	return { subject: subject.filter(Boolean).join(' '), html: html || paragraphs(allWell) };
}
