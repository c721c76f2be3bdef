import { once } from '../base/once';
import { plural } from '../base/show';

/** A kind of change, in the words of an error that interrupts it. */
export interface Change {
	one: string;
	many: string;
	done: string;
	ifRunAgain: string;
	/** Whether Retry On Fail must leave a row alone whose outcome is unknown. */
	sentOnce?: boolean;
}

export const SAFE_TO_RUN_AGAIN = 'Running again is safe.';

/** What an execution has changed so far, for the error that stops it midway. */
export class Progress {
	private readonly changed = new Map<Change, Set<string>>();
	private readonly inDoubt = new Map<Change, Set<string>>();

	/** The things that a kind of change has reached. Asking for them marks it as begun. */
	of(change: Change): Set<string> {
		return once(this.changed, change, () => new Set());
	}

	/** The things whose requests were under way when the execution ended, and got no clear answer. */
	doubtsOf(change: Change): Set<string> {
		return once(this.inDoubt, change, () => new Set());
	}

	describe(): string {
		const counts = [...this.changed].flatMap(([change, { size }]) => {
			const { one, many, done } = change;
			const doubts = this.doubtsOf(change).size;
			const unsure = doubts
				? [`For ${plural(doubts, one, many)} in other requests, the outcome is unknown.`]
				: [];
			const sure = size
				? `${plural(size, `${one} was`, `${many} were`)} already ${done}.`
				: `No ${many} were ${doubts ? 'confirmed as ' : ''}${done} before this.`;
			return [sure, ...unsure];
		});
		const latest = [...this.changed.keys()].at(-1);
		return latest ? [...counts, latest.ifRunAgain].join(' ') : '';
	}
}
