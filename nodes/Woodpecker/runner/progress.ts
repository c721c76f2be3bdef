import { groupBy } from '../base/collections';
import { Problem } from '../base/problem';
import { listed, plural, sentences } from '../base/text';
import { ApiProblem } from '../transport/apiProblem';
import { Halted } from '../transport/client';
import { wentThrough, type Change, type RequestResult, type RowRecord } from './row';

/** Woodpecker has done something else than it was asked, and would do so again. */
export class UnsafeToRepeat extends Problem {}

type LabelOf = (record: RowRecord) => string;

/** Requests overlap, so whoever goes on after the failed row could repeat some and miss others. */
function whichRows(change: Change, records: RowRecord[], cause: Problem, labelOf: LabelOf): string {
	const isThrough = (record: RowRecord): boolean => wentThrough(record.resultOf(change));
	const open = records.findIndex((record) => !isThrough(record));
	const sent = open < 0 ? [] : records.slice(open).filter(isThrough).map(labelOf);
	const unknown = records.filter((record) => record.resultOf(change)?.status === 'unknown');
	if (open > 0 && (sent.length || records[open].failure !== cause))
		sent.push(`${sent.length ? 'and ' : ''}every row before ${labelOf(records[open])}`);
	const doubted = unknown.some(({ failure }) => failure !== cause) && unknown.map(labelOf);
	return sentences(
		sent.length && `The request went through for ${sent.join(', ')}.`,
		doubted && `It may have gone through for ${doubted.join(', ')}.`,
	);
}

function describeChange({ one, many, done, ifRunAgain }: Change, results: RequestResult[]): string {
	const count = (wanted: RequestResult['status']): number =>
		new Set(results.filter(({ status }) => status === wanted).map(({ key }) => key)).size;
	const [changed, unread, unknown] = [count('done'), count('accepted'), count('unknown')];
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
export function describeProgress(records: RowRecord[], cause: Problem, labelOf: LabelOf): string {
	const writes = records.flatMap(writesOf);
	if (!writes.length || cause instanceof UnsafeToRepeat) return '';

	const changes = [...groupBy(writes, ({ change }) => change?.done).values()].flatMap((results) => {
		const [{ change }] = results;
		const rows = change?.sentOnce && whichRows(change, records, cause, labelOf);
		return change ? [describeChange(change, results), rows] : [];
	});
	const nameOf: LabelOf = (record) => record.about.email ?? labelOf(record);
	const refused = records.filter((record) => wasAlsoRefused(record, cause)).map(nameOf);
	const unsent = records.filter(wasNotSent).length;
	const isRisky = writes.some(({ change, mayBeMade }) => mayBeMade && change?.ifRunAgain);
	return sentences(
		refused.length && `Woodpecker also refused ${listed(refused, 20)}.`,
		...changes,
		unsent && `${plural(unsent, 'row was', 'rows were')} not sent.`,
		!isRisky && 'Running again is safe.',
	);
}
