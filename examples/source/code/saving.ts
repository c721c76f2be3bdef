// Writes what Plan Table Changes gives into the tables Guests and Access Log.
import { paragraphs, type Sentence } from './html';

export interface Entry {
	When: string;
	Who: string;
	Client: string;
	What: string;
	DecidedBy?: string;
}

interface News {
	log: Entry[];
	notes: string[];
	html: string;
}

/** What Plan Table Changes gives, or its error. */
export type Plan = Partial<
	News & { rows: object[]; once_written: News; error: string; is_unfinished: boolean }
>;

/** `written` and `logged` are what the two Data table nodes gave, if they ran. */
export interface Saved {
	plan?: Plan;
	written?: object[];
	logged?: object[];
}

// One empty item keeps the workflow going when there is nothing to write.
function orEmptyItem(items: object[]): object[] {
	return items.length ? items : [{}];
}

export function rowsToWrite({ plan }: { plan: Plan }): object[] {
	return orEmptyItem(plan.rows ?? []);
}

/** A data table gives a new row its ID itself. */
export function rowsToAdd({ plan }: { plan: Plan }): object[] {
	const withoutId = (row: object): object =>
		Object.fromEntries(Object.entries(row).filter(([column]) => column !== 'id'));
	return rowsToWrite({ plan }).map(withoutId);
}

// A Data table node that fails passes its input on, which has no updatedAt.
export function isWritten({ plan, written = [] }: Saved): boolean {
	return written.filter((row) => 'updatedAt' in row).length >= (plan?.rows?.length ?? 0);
}

export function isLogged({ logged = [] }: Saved): boolean {
	return logged.every((entry) => 'updatedAt' in entry);
}

interface ToLog extends Omit<Saved, 'logged'> {
	own: Entry[];
	summary?: { log?: Entry[] };
	decidedBy: string;
}

export function logEntries({ own, plan, written, summary, decidedBy }: ToLog): object[] {
	// What was changed in Woodpecker is logged even if the plan has failed.
	const ofRun = plan?.log ?? summary?.log?.map((entry) => ({ ...entry, DecidedBy: decidedBy }));
	const ofRows = isWritten({ plan, written }) ? plan?.once_written?.log : [];
	return orEmptyItem([...own, ...(ofRun ?? []), ...(ofRows ?? [])]);
}

export function isTableRight(saved: Saved): boolean {
	return !saved.plan?.error && !saved.plan?.is_unfinished && isWritten(saved);
}

export function tableProblems(saved: Saved): Sentence[] {
	return [
		!isTableRight(saved) &&
			`The table Guests could not be changed${saved.plan?.is_unfinished ? ' in full' : ''}.`,
		saved.plan?.error,
		!isLogged(saved) && 'The table Access Log could not be written, so it lacks these entries.',
	];
}

/** What there is to say about the two tables, which may be nothing. */
export function tableNews(saved: Saved): string {
	const { html, once_written } = saved.plan ?? {};
	const ofRows = isWritten(saved) ? once_written?.html : '';
	return [html, ofRows, paragraphs(...tableProblems(saved))].join('');
}
