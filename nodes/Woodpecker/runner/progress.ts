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

/** The things that one kind of change has reached, by their keys. */
export class Tally {
	private readonly changed = new Set<string>();
	private readonly unproven = new Set<string>();
	private readonly inDoubt = new Set<string>();

	/** Woodpecker took the request. With `needsProof`, only a read-back makes that a change. */
	accept(key: string, needsProof = false): void {
		(needsProof ? this.unproven : this.changed).add(key);
		(needsProof ? this.changed : this.unproven).delete(key);
	}

	disprove(key: string): void {
		this.changed.delete(key);
		this.unproven.delete(key);
	}

	/** The request was under way when the execution ended, and got no clear answer. */
	doubt(key: string): void {
		this.inDoubt.add(key);
	}

	describe({ one, many, done }: Change): string[] {
		const { changed, unproven, inDoubt } = this;
		const isUnsure = unproven.size || inDoubt.size;
		const sentences = [
			changed.size
				? `${plural(changed.size, `${one} was`, `${many} were`)} already ${done}.`
				: `No ${many} were ${isUnsure ? 'confirmed as ' : ''}${done} before this.`,
		];
		if (unproven.size) {
			const count = plural(unproven.size, one, many);
			sentences.push(`For ${count}, Woodpecker took the request, but it was not read back.`);
		}
		if (inDoubt.size) {
			const count = plural(inDoubt.size, one, many);
			sentences.push(`For ${count} in other requests, the outcome is unknown.`);
		}
		return sentences;
	}
}

/** What an execution has changed so far, for the error that stops it midway. */
export class Progress {
	private readonly tallies = new Map<Change, Tally>();

	/** Asking for a kind of change marks it as begun. */
	of(change: Change): Tally {
		return once(this.tallies, change, () => new Tally());
	}

	describe(): string {
		const counts = [...this.tallies].flatMap(([change, tally]) => tally.describe(change));
		const latest = [...this.tallies.keys()].at(-1);
		return latest ? [...counts, latest.ifRunAgain].join(' ') : '';
	}
}
