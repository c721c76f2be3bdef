import { notFound, ok, v2Error } from '../replies';

const EXCLUSIVE = ['prospect_status', 'prospect_interest_level', 'out_of_campaign'];

function list({ account, query, behaviour }) {
	const { per_page = 10, next_page_cursor = 'at+0', ...filters } = query;
	if (EXCLUSIVE.filter((name) => name in filters).length > 1 || per_page > 50)
		return v2Error(400, 'Bad filters');
	if (filters.out_of_campaign && filters.out_of_campaign !== behaviour.outOfCampaignValue)
		return v2Error(400, 'Bad out_of_campaign');
	const matching = account.messages.filter(({ filed }) =>
		Object.entries(filters).every(([name, list]) => list.split(',').includes(String(filed[name]))),
	);
	const start = Number(next_page_cursor.split('+')[1]);
	const end = start + Number(per_page);
	const content = matching.slice(start, end).map((message) => ({ ...message, filed: undefined }));
	const pagination = { next_page_cursor: end < matching.length ? `at+${end}` : null };
	return ok(behaviour.inboxAsReported ? { content, pagination } : { content, ...pagination });
}

function reply({ account, ids, body }) {
	const message = account.messages.find(({ id }) => id === Number(ids.message));
	if (!message) return notFound();
	if (!body?.body?.html) return v2Error(400, 'No body');
	account.replies.push({ message: Number(ids.message), ...body });
	account.repliedTo.push(body.to ?? message.from_email);
	return ok();
}

export const inboxRoutes = {
	'GET /v2/inbox/messages': list,
	'POST /v2/inbox/messages/:message/reply': reply,
};
