// JSON as letters and digits alone, and the values that both formats of the changes hold.
import { z } from 'zod';

import { parseRecipient } from '../../../input/values/email';
import { parsePermissions } from '../shared/permissions';

// Chats read + and / as they like, so Z spells them, and itself.
const SPELLED = ['+', '/', 'Z'];

export function encodeJson(value: object): string {
	return Buffer.from(JSON.stringify(value))
		.toString('base64')
		.replaceAll('=', '')
		.replace(/[+/Z]/g, (sign) => `Z${SPELLED.indexOf(sign)}`);
}

export function decodeJson(word: string): unknown {
	const base64 = word.replace(/Z([012])/g, (_, index) => SPELLED[Number(index)]);
	return JSON.parse(Buffer.from(base64, 'base64').toString());
}

export const storedId = z.number().int().positive().safe();
/** Joined with commas. */
export const storedPermissions = z.string().transform((text) => parsePermissions(text, true));
export const storedRecipient = z.string().transform((text) => parseRecipient(text, 'email'));
