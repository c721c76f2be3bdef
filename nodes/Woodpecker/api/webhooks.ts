import { fold } from '../base/text';
import { textOf } from '../base/values';
import { readErrorBody } from '../transport/answers';
import type { Client } from '../transport/client';
import { isNothingFound, listUnder } from '../transport/paging';
import type { ApiRequest, ApiResponse } from '../transport/request';

/** A client, or without one the own account. */
export type Account = { clientId?: number; clientName?: string };

/** Where deliveries go, and for which account. */
export type Endpoint = Account & { url: string };

/** Names only the host, because the rest of the URL is a secret. */
export function needsPublicAddress({ url }: Endpoint): string {
	return `n8n gives its address as ${new URL(url).origin}. Set n8n's environment variable WEBHOOK_URL to an HTTPS address that the internet can reach, restart n8n, and publish again.`;
}

/** The events, in lower case, that are subscribed for this endpoint. */
export async function subscribedEvents(
	client: Client,
	{ url, clientId }: Endpoint,
): Promise<string[]> {
	const { status, body } = await client.send({
		method: 'GET',
		path: '/v2/webhooks',
		clientId,
		repeatable: true,
	});
	if (isNothingFound(status, body)) return [];
	return listUnder('webhooks', body, 'a list of webhooks')
		.filter(({ target_url }) => fold(textOf(target_url)) === fold(url))
		.map(({ event }) => fold(textOf(event)));
}

/** Of the three things that a 409 can mean here, the only one that leaves us subscribed. */
function isAlreadySubscribed({ status, body }: ApiResponse): boolean {
	return status === 409 && /event defined for this url/i.test(readErrorBody(body).detail);
}

function pairRequest(action: string, { url, clientId }: Endpoint, event: string): ApiRequest {
	const body = { target_url: url, event };
	// The URL ends in /<the trigger's secret>/webhook.
	const secret = url.split('/').at(-2);
	return {
		method: 'POST',
		path: `/v1/webhooks/${action}`,
		body,
		clientId,
		repeatable: true,
		secret,
	};
}

export async function subscribe(client: Client, endpoint: Endpoint, event: string): Promise<void> {
	await client.send({
		...pairRequest('subscribe', endpoint, event),
		accepts: isAlreadySubscribed,
		advice: {
			400: [
				"Woodpecker refused the trigger's address or event",
				`The event is ${event}. ${needsPublicAddress(endpoint)}`,
			],
			409: [
				'Woodpecker refused another subscription to this event',
				`It allows only a few addresses for each event. Unpublish another workflow or integration that listens to ${event}. If your n8n has moved, add the option 'Former Address'.`,
			],
		},
	});
}

export async function unsubscribe(
	client: Client,
	endpoint: Endpoint,
	event: string,
): Promise<void> {
	await client.send(pairRequest('unsubscribe', endpoint, event));
}
