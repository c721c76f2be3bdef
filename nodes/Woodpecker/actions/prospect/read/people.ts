// Who must not be mailed, by all the addresses that their rows give them.

import { getOrCreate } from '../../../base/maps';
import type { Problem } from '../../../base/problem';
import { fold, trim } from '../../../base/text';
import { addressesInCell, bareAddress } from '../../../input/values/email';

/** A reason to leave someone out, or why it cannot be told. */
export type Objection = string | Problem;

/** An opt-out outranks a doubt. */
export function weightiest(one?: Objection, other?: Objection): Objection | undefined {
	return typeof other === 'string' && typeof one !== 'string' ? other : (one ?? other);
}

function keyOf(address: string): string {
	return fold(bareAddress(trim(address))).replace(/^['‘’]\s*/, '');
}

export function addressKeysOf(values: unknown[]): string[] {
	return values.flat().flatMap(addressesInCell).map(keyOf);
}

export class People {
	private readonly objections = new Map<string, Objection>();

	/** The addresses of the rows that have several. */
	private readonly linked: string[][] = [];

	add(keys: string[], objection?: Objection): void {
		if (keys.length > 1) this.linked.push(keys);
		if (objection) for (const key of keys) this.object(key, objection);
	}

	/** Once all rows are added: whoever shares an address with a row that objects is the same person. */
	settle(): void {
		const rowsByKey = new Map<string, string[][]>();
		for (const keys of this.linked)
			for (const key of keys) getOrCreate(rowsByKey, key, () => []).push(keys);
		for (const [key, objection] of this.objections)
			for (const other of (rowsByKey.get(key) ?? []).flat()) this.object(other, objection);
	}

	objectionTo(email: string): Objection | undefined {
		return this.objections.get(keyOf(email));
	}

	/** An opt-out outranks a doubt. */
	private object(key: string, objection: Objection): void {
		if (typeof this.objections.get(key) !== 'string') this.objections.set(key, objection);
	}
}
