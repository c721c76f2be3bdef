import { Problem } from '../base/problem';
import { plural, sentences } from '../base/show';
import type { RequestResult, RowRecord } from './row';

/** Woodpecker has done something else than it was asked, and would do so again. */
export class UnsafeToRepeat extends Problem {}

/** What the rows have changed so far. The failure that stops the run speaks for its own request. */
export function describeProgress(records: RowRecord[], cause: Problem): string {
	if (cause instanceof UnsafeToRepeat) return '';
	const results = records.flatMap((record) => [...record.results.values()]);
	const changes = new Map(results.flatMap(({ change }) => (change ? [[change.done, change]] : [])));
	const counts = [...changes.values()].map(({ one, many, done }) => {
		const count = (wanted: RequestResult['status']): number => {
			const matching = results.filter(
				({ change, status, doubt }) =>
					change?.done === done && status === wanted && (status !== 'unknown' || doubt !== cause),
			);
			return new Set(matching.map(({ key }) => key)).size;
		};
		const [changed, unread, unknown] = [count('done'), count('accepted'), count('unknown')];
		return sentences(
			changed
				? `${plural(changed, `${one} was`, `${many} were`)} already ${done}.`
				: `No ${many} were ${unread || unknown ? 'confirmed as ' : ''}${done} before this.`,
			unread &&
				`For ${plural(unread, one, many)}, Woodpecker took the request, but it was not read back.`,
			unknown && `For ${plural(unknown, one, many)} in other requests, the outcome is unknown.`,
		);
	});
	const warnings = new Set([...changes.values()].map(({ ifRunAgain }) => ifRunAgain));
	return sentences(...counts, sentences(...warnings) || (changes.size && 'Running again is safe.'));
}
