import { paragraphs } from './html';
import { isTableRight, tableNews, type Entry, type Plan, type Saved } from './saving';

type People = Array<{ email: string }>;

/** What a guest operation gives with the option Summary, also when it fails. */
export interface Summary extends Record<'lost' | 'gained' | 'would_lose' | 'would_gain', People> {
	counts: Record<string, number>;
	text: string;
	html: string;
	changes: string;
	can_apply: boolean;
	can_undo: boolean;
	log: Entry[];
}

export interface Applied {
	summary: Summary;
	/** The last check before the changes were applied, which names who was left out. */
	checked?: Plan;
	saved: Saved;
}

/** What was done in Woodpecker and in the tables, and how to take it back. */
export function outcome({ summary, checked, saved }: Applied): { title: string; html: string } {
	const isFinished = !summary.counts.failed && !checked?.error && isTableRight(saved);
	// A change of dates alone can be taken back too.
	const canUndo = summary.can_undo || (checked && saved.plan?.rows?.length);
	const html = [
		checked?.html,
		paragraphs(checked?.error),
		summary.html,
		tableNews(saved),
		paragraphs(
			canUndo && `To take this back, give the form for undoing a run this text: ${summary.changes}`,
		),
	];
	return { title: isFinished ? 'Done' : 'This is not finished', html: html.join('') };
}
