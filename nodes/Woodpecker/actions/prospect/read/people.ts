// Who must not be mailed, by all the addresses that their rows give them.

import { getOrCreate } from '../../../base/maps';
import type { Problem } from '../../../base/problem';
import { fold, trim } from '../../../base/text';
import { addressesInCell, bareAddress } from '../../../input/values/email';

/** A reason to leave someone out, or why it cannot be told. */
export type OptOut = string | Problem;

/** An opt-out outranks a doubt. */
export function weightiest(one?: OptOut, other?: OptOut): OptOut | undefined {
	return typeof other === 'string' && typeof one !== 'string' ? other : (one ?? other);
}

function keyOf(address: string): string {
	return fold(bareAddress(trim(address))).replace(/^['‘’]\s*/, '');
}

export function addressKeysOf(values: unknown[]): string[] {
	return values.flat().flatMap(addressesInCell).map(keyOf);
}

export class People {
	private readonly optOuts = new Map<string, OptOut>();

	/** The addresses of the rows that have several. */
	private readonly linked: string[][] = [];

	add(keys: string[], optOut?: OptOut): void {
		if (keys.length > 1) this.linked.push(keys);
		if (optOut) for (const key of keys) this.note(key, optOut);
	}

	/** Once all rows are added: whoever shares an address with a row that opts out is the same person. */
	settle(): void {
		const rowsByKey = new Map<string, string[][]>();
		for (const keys of this.linked)
			for (const key of keys) getOrCreate(rowsByKey, key, () => []).push(keys);
		for (const [key, optOut] of this.optOuts)
			for (const other of (rowsByKey.get(key) ?? []).flat()) this.note(other, optOut);
	}

	optOutOf(email: string): OptOut | undefined {
		return this.optOuts.get(keyOf(email));
	}

	/** An opt-out outranks a doubt. */
	private note(key: string, optOut: OptOut): void {
		if (typeof this.optOuts.get(key) !== 'string') this.optOuts.set(key, optOut);
	}
}
