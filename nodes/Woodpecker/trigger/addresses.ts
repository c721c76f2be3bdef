// Which of the addresses that a trigger has stored it may unsubscribe.
import { differenceWith, partition } from 'lodash';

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
	{
		displayName: 'Excluded Client Names or IDs',
		name: 'excludedClients',
		type: 'multiOptions',
		default: [],
		typeOptions: { loadOptionsMethod: 'getCompanies' },
		displayOptions: { show: { '/account': ['allClients'] } },
		description:
			'Choose from the list, or specify IDs using an <a href="https://docs.n8n.io/code/expressions/">expression</a>',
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

export function isSameEndpoint(one: Endpoint, other: Endpoint): boolean {
	return one.url === other.url && one.clientId === other.clientId;
}

/** The end of a URL's path, which holds the trigger's secret. A copy of the workflow has another. */
function secretPartOf(url: string): string {
	return url.split('?')[0].split('/').slice(-3).join('/');
}

/**
 * The same trigger at another host may be where this n8n was, or the production n8n from whose
 * backup it was restored. So that address is cleared only once the user names it.
 */
export function formerEndpoints(
	stored: Endpoint[],
	present: Endpoint[],
	address: string,
	formerOrigin?: string,
): { toClear: Endpoint[]; toKeep: Endpoint[] } {
	const isNamed = ({ url }: Endpoint): boolean => url.startsWith(`${formerOrigin}/`);
	const own = stored.filter(({ url }) => secretPartOf(url) === secretPartOf(address));
	// Older state has no addresses.
	if (formerOrigin && !own.some(isNamed))
		own.push(
			...present.map((one) => ({ ...one, url: one.url.replace(/^.*?\/\/[^/]+/, formerOrigin) })),
		);
	const [toClear, toKeep] = partition(
		differenceWith(own, present, isSameEndpoint),
		(endpoint) => endpoint.url.split('?')[0] === address || isNamed(endpoint),
	);
	return { toClear, toKeep };
}
