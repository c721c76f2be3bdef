// Which of the addresses that a trigger has stored it may unsubscribe.
import type { Endpoint } from '../api/webhooks';
import { Problem } from '../base/problem';
import { optionsField, textField } from '../form/fields';
import { parseText } from '../values/cell';

export const triggerOptions = optionsField([
	{
		...textField('formerAddress', 'Former Address'),
		placeholder: 'e.g. https://old-n8n.example.com',
		description:
			"If your n8n has moved, where it was. Publishing then stops Woodpecker from sending this trigger's events there.",
	},
]);

export function parseOrigin(value: unknown, field: string): string {
	const text = parseText(value, field);
	const url = text.includes('://') ? text : `https://${text}`;
	if (URL.canParse(url) && /^https?:/i.test(url)) return new URL(url).origin;
	throw new Problem(
		`'${field}' is not a web address`,
		'Give one such as https://old-n8n.example.com.',
	);
}

/** The end of a URL, which holds the trigger's secret. A copy of the workflow has another. */
function secretPartOf(url: string): string {
	return url.split('/').slice(-3).join('/');
}

/**
 * The same trigger at another host may be where this n8n was, or the production n8n from whose
 * backup it was restored. So that address is cleared only once the user names it.
 */
export function formerEndpoints(
	stored: Endpoint[],
	present: Endpoint,
	formerOrigin?: string,
): { toClear: Endpoint[]; toKeep: Endpoint[] } {
	const isNamed = ({ url }: Endpoint): boolean => url.startsWith(`${formerOrigin}/`);
	const own = stored.filter(({ url }) => secretPartOf(url) === secretPartOf(present.url));
	// Older state has no addresses.
	if (formerOrigin && !own.some(isNamed))
		own.push({ ...present, url: formerOrigin + new URL(present.url).pathname });
	const former = own.filter(
		({ url, clientId }) => url !== present.url || clientId !== present.clientId,
	);
	const toClear = former.filter((endpoint) => endpoint.url === present.url || isNamed(endpoint));
	return { toClear, toKeep: former.filter((endpoint) => !toClear.includes(endpoint)) };
}
