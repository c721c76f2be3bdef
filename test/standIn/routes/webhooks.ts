import { ok, v1Error, v1List } from '../replies';

const indexOf = ({ account, body }) =>
	account.webhooks.findIndex(
		({ target_url, event }) => target_url === body.target_url && event === body.event,
	);

function subscribe(call) {
	const { account, body, behaviour } = call;
	if (indexOf(call) >= 0) return v1Error(409, 'E_WRONG_PARAM', 'Event defined for this url.');
	if (
		account.webhooks.filter(({ event }) => event === body.event).length >= behaviour.urlsPerEvent
	) {
		return v1Error(
			409,
			'E_WRONG_PARAM',
			`You can subscribe ${behaviour.urlsPerEvent} times to one event.`,
		);
	}
	account.webhooks.push({ target_url: body.target_url, event: body.event });
	return ok({ ...body, message: 'Subscribed.' }, 201);
}

function unsubscribe(call) {
	const index = indexOf(call);
	if (index >= 0) call.account.webhooks.splice(index, 1);
	const isRefused = index < 0 && call.behaviour.unsubscribingAbsentPair === 400;
	return isRefused ? v1Error(400, 'E_RECORD_NOT_FOUND', 'Not subscribed') : ok();
}

function list({ account, behaviour }) {
	const webhooks = account.webhooks.map((webhook) => ({
		...webhook,
		event: webhook.event.toUpperCase(),
	}));
	return webhooks.length ? ok({ webhooks }) : v1List([], behaviour);
}

export const webhookRoutes = {
	'POST /v1/webhooks/subscribe': subscribe,
	'POST /v1/webhooks/unsubscribe': unsubscribe,
	'GET /v2/webhooks': list,
};
