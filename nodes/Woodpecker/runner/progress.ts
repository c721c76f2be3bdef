import { groupBy } from '../base/collections';
import { Problem } from '../base/problem';
import { listed, plural, sentences } from '../base/text';
import { ApiProblem } from '../transport/apiProblem';
import { Halted } from '../transport/client';
import type { Change, RequestResult, RowRecord } from './row';

/** Woodpecker has done something else than it was asked, and would do so again. */
export class UnsafeToRepeat extends Problem {}

const MOST_NAMED = 20;

function describeChange({ one, many, done, ifRunAgain }: Change, results: RequestResult[]): string {
	const count = (wanted: RequestResult['status']): number =>
		new Set(results.filter(({ status }) => status === wanted).map(({ key }) => key)).size;
	const changed = count('done');
	const unread = count('accepted');
	const unknown = count('unknown');
	if (!changed && !unread && !unknown) return `No ${many} were ${done}.`;
	return sentences(
		changed && `${plural(changed, `${one} was`, `${many} were`)} already ${done}.`,
		unread &&
			`For ${plural(unread, one, many)}, Woodpecker took the request, but it was not read back.`,
		unknown && `For ${plural(unknown, one, many)}, the outcome is unknown.`,
		changed || unread
			? ifRunAgain
			: ifRunAgain?.replace(/^./, (first) => `If that went through, ${first.toLowerCase()}`),
	);
}

function writesOf({ results }: RowRecord): RequestResult[] {
	return [...results.values()].filter(({ change }) => change);
}

function wasNotSent(record: RowRecord): boolean {
	return (
		!record.output &&
		writesOf(record).every(({ answer, mayBeMade }) => !mayBeMade && answer instanceof Halted)
	);
}

/** A request's own failure, which is the cause, speaks for all of its rows. */
function wasAlsoRefused(record: RowRecord, cause: Problem): boolean {
	return writesOf(record).some(
		({ status, answer }) =>
			status === 'failed' && answer instanceof ApiProblem && answer.isRefusal && answer !== cause,
	);
}

/** What has become of the rows so far, from the counts of those that are done, unknown and not sent. */
export function describeProgress(
	records: RowRecord[],
	cause: Problem,
	nameOf: (record: RowRecord) => string,
): string {
	const writes = records.flatMap(writesOf);
	const byChange = groupBy(writes, ({ change }) => change?.done);
	if (!byChange.size || cause instanceof UnsafeToRepeat) return '';

	const changes = [...byChange.values()].flatMap((results) =>
		results[0].change ? describeChange(results[0].change, results) : [],
	);
	const refused = records.filter((record) => wasAlsoRefused(record, cause)).map(nameOf);
	const unsent = records.filter(wasNotSent).length;
	const isRisky = writes.some(({ change, mayBeMade }) => mayBeMade && change?.ifRunAgain);
	return sentences(
		refused.length && `Woodpecker also refused ${listed(refused, MOST_NAMED)}.`,
		...changes,
		unsent && `${plural(unsent, 'row was', 'rows were')} not sent.`,
		!isRisky && 'Running again is safe.',
	);
}
