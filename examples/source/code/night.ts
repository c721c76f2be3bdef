import { paragraphs, type Mail, type Sentence } from './html';
import { outcome, type Summary } from './outcome';
import { isTableRight, tableNews, type Plan, type Saved } from './saving';

interface Night {
	/** How the new clients were entered. */
	entered: Saved;
	/** The name of the node that syncs, and what it gave if it ran. */
	syncNode: string;
	synced?: Summary & { wanted: object[] };
	/** If a manager was asked: the answer, the checks around it, and what was then applied. */
	approval?: { answer: { data?: object }; checks: Array<Plan | undefined>; applied?: Summary };
	recorded: Saved;
}

const NO_NEWS = ['unchanged', 'not_invited', 'skipped'];

function named(label: string, people: Summary['lost']): Sentence {
	const addresses = people.slice(0, 3).map(({ email }) => email);
	const more = people.length > 3 ? ` and ${people.length - 3} more` : '';
	return people.length && `${label}: ${addresses.join(', ')}${more}`;
}

function headline(summary: Summary): string {
	const changes = [
		named('Lost access', summary.lost),
		named('Got access', summary.gained),
		named('Would lose access', summary.would_lose),
		named('Would get access', summary.would_gain),
	].filter(Boolean);
	const isPlain =
		changes.length && !summary.counts.failed && (summary.can_apply || summary.can_undo);
	return [!isPlain && summary.text.split('. ')[0], ...changes].filter(Boolean).join('. ');
}

function nightMail(subject: string, ...html: string[]): Mail[] {
	return [{ subject: `Woodpecker guests. ${subject}`, html: html.join('') }];
}

/** The night's mail, or none if there is no news. */
export function nightNews({ entered, syncNode, synced, approval, recorded }: Night): Mail[] {
	const { error } = entered.plan ?? {};
	const ofEntering = error ? paragraphs(error) : tableNews(entered);
	if (!synced) {
		const alarm = 'No Sync ran tonight, so nobody whose access has ended has lost it.';
		return nightMail('Nothing could be applied tonight', paragraphs(alarm), ofEntering);
	}
	if (approval && !approval.applied) {
		const reason = approval.answer.data
			? 'You chose to change nothing.'
			: 'Nobody decided within 20 hours, so nothing was changed, and that page no longer works.';
		const next = 'You will be asked again as long as the table Guests differs from Woodpecker.';
		return nightMail('Nothing was changed', paragraphs(`${reason} ${next}`), ofEntering);
	}
	const summary = approval?.applied ?? synced;
	const counted = Object.keys(summary.counts).filter((kind) => summary.counts[kind]);
	if (!approval && counted.every((kind) => NO_NEWS.includes(kind))) {
		const html = ofEntering + tableNews(recorded);
		const subject = isTableRight(recorded) ? 'News about the tables' : 'The table is not complete';
		return html ? nightMail(subject, html) : [];
	}
	const ofChecks = approval?.checks.at(-1)?.html ?? '';
	const isRefused = synced.counts.would_lose ? !synced.can_apply : !synced.wanted.length;
	return nightMail(
		headline(summary),
		ofChecks,
		paragraphs(approval?.checks.find((check) => check?.error)?.error),
		ofEntering,
		outcome({ summary, saved: recorded }).html,
		paragraphs(
			isRefused &&
				`The list is the data table Guests. If it is right, and only too many guests would lose access, raise the limits on revocations in the node '${syncNode}' for one run.`,
			summary.can_apply &&
				`To have this done every night, turn off Dry Run in the node '${syncNode}'.`,
		),
	);
}
