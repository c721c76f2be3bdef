import { fold } from '../base/text';
import { fieldOf, objectsIn, textOf } from '../base/values';
import { readErrorBody } from '../transport/answers';
import { unexpectedAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { isNothingFound } from '../transport/paging';
import type { ApiRequest, ApiResponse } from '../transport/request';

/** Where deliveries go, and for which account. */
export interface Endpoint {
	url: string;
	clientId?: number;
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
	const webhooks = isNothingFound(status, body) ? [] : fieldOf(body, 'webhooks');
	if (!Array.isArray(webhooks)) throw unexpectedAnswer('a list of webhooks');
	return objectsIn(webhooks)
		.filter(({ target_url }) => fold(textOf(target_url)) === fold(url))
		.map(({ event }) => fold(textOf(event)));
}

/** Of the three things that a 409 can mean here, the only one that leaves us subscribed. */
function isAlreadySubscribed({ status, body }: ApiResponse): boolean {
	return status === 409 && /event defined for this url/i.test(readErrorBody(body).detail);
}

function pairRequest(action: string, { url, clientId }: Endpoint, event: string): ApiRequest {
	const body = { target_url: url, event };
	return { method: 'POST', path: `/v1/webhooks/${action}`, body, clientId, repeatable: true };
}

export async function subscribe(client: Client, endpoint: Endpoint, event: string): Promise<void> {
	await client.send({
		...pairRequest('subscribe', endpoint, event),
		accepts: isAlreadySubscribed,
		advice: {
			409: [
				'Woodpecker refused another subscription to this event',
				`It allows only a few addresses for each event. Unpublish another workflow or integration that listens to ${event}.`,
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
