// Inside text, n8n writes a missing value as nothing. So "permissions": [{{ $json.typo }}] arrives
// as a well-formed empty list, and only the stored template shows that it was not meant.
import { isPermissionsHeader } from './guestColumns';

const PLACEHOLDER = /\{\{.*?\}\}/gs;
const KEY_AND_VALUE = /"([^"{}]*)"\s*:\s*(?=((?:[[\s",]|\{\{.*?\}\})*))/gs;

/** The `{{ }}` parts that a parameter builds text from. A lone one keeps its own type instead. */
export function placeholdersIn(stored: unknown): string[] {
	if (typeof stored !== 'string' || !stored.startsWith('=')) return [];
	const placeholders = [...(stored.match(PLACEHOLDER) ?? [])];
	return stored === `=${placeholders[0]}` ? [] : placeholders;
}

/** The `{{ }}` parts of a JSON template that stand for the value of a "permissions" key. */
export function permissionPlaceholdersIn(stored: unknown): string[] {
	if (!placeholdersIn(stored).length) return [];
	return [...String(stored).matchAll(KEY_AND_VALUE)].flatMap(
		([, key, value]) => (isPermissionsHeader(key) && value.match(PLACEHOLDER)) || [],
	);
}
