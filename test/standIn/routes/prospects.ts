import { isDeliverable, prospect } from '../data';
import { notFound, ok, pageOf, v1Error, v1List } from '../replies';

const NONE_FOUND = 'There are no prospects matching the given criteria.';

const idsIn = (list: string) => list.split(',').map(Number);

/** Different fields must all match, and a repeated field in any one of its values. */
function searchFor(search: string, behaviour) {
	const terms = search.split(',').map((term) => term.split('='));
	if (terms.some(({ length }) => length !== 2)) return undefined;
	function matches(stored, field: string, value: string) {
		if (field !== 'email' || !/^.+@.+\..+$/.test(value))
			return new RegExp(value, 'i').test(stored[field] ?? '');
		return behaviour.emailSearchIgnoresCase
			? stored.email.toLowerCase() === value.toLowerCase()
			: stored.email === value;
	}
	const fields = Object.values(Object.groupBy(terms, ([field]) => field));
	return (stored) =>
		fields.every((any) => any.some(([field, value]) => matches(stored, field, value)));
}

function onTheWire(stored, behaviour, campaignId?: number) {
	const { campaigns, interest, snippet1 = '', snippet9 = '', last_replied = '', ...rest } = stored;
	delete rest.responses;
	const misspelt = {
		snippet1,
		snipet1: snippet1,
		snipper9: snippet9,
		'last replied': last_replied,
	};
	return {
		...rest,
		...misspelt,
		...(campaignId && { status: campaigns[campaignId], interested: interest?.[campaignId] }),
		...(campaignId && behaviour.campaignIdInRows && { campaign_id: campaignId }),
	};
}

function list({ account, query, behaviour }) {
	const isSought = query.search === undefined ? () => true : searchFor(query.search, behaviour);
	if (!isSought) return v1Error(400, 'E_WRONG_PARAM', 'Bad search');
	const campaignId = Number(query.campaigns_id) || undefined;
	const ids = query.id && new Set(idsIn(query.id));
	const rows = account.prospects
		.filter((stored) => (!ids || ids.has(stored.id)) && isSought(stored))
		.filter(({ campaigns }) => !campaignId || campaignId in campaigns)
		.map((stored) => onTheWire(stored, behaviour, campaignId))
		.filter(
			({ status }) =>
				!query.status ||
				(campaignId && !behaviour.filtersByCampaignStatus) ||
				status === query.status,
		);
	const size = Math.min(Number(query.per_page ?? 100), 1000);
	const reply = v1List(
		pageOf(rows, Number(query.page ?? 1) - 1, size, behaviour),
		behaviour,
		NONE_FOUND,
	);
	return {
		...reply,
		headers: behaviour.pageTotals ? { 'x-total-count': String(rows.length) } : {},
	};
}

function saveOne(
	{ email, status, tags, interested, ...fields },
	{ account, state, body, behaviour },
) {
	if (!isDeliverable(email))
		return { email, status: 'ERROR', code: 'E_EMAIL', msg: 'Invalid address' };
	const campaignId = body.campaign?.campaign_id;
	const known = account.prospects.find(
		(stored) => stored.email.toLowerCase() === email.toLowerCase(),
	);
	const stored = known ?? prospect(state.nextId++, { email });
	if (campaignId && stored.status !== 'ACTIVE' && !body.force && behaviour.inactiveCode) {
		return {
			email,
			id: stored.id,
			status: 'ERROR',
			code: behaviour.inactiveCode,
			msg: 'Not ACTIVE',
		};
	}
	if (!known) account.prospects.push(stored);
	if (!known || body.update) {
		const all = `${stored.tags ?? ''} ${tags}`.trim().split(' ');
		Object.assign(
			stored,
			fields,
			tags && { tags: [...(behaviour.repeatsTags ? all : new Set(all))].join(' ') },
		);
	}
	if (interested && behaviour.setsInterest)
		stored.interest = { ...stored.interest, [campaignId]: interested };
	const wasEnrolled = campaignId in stored.campaigns;
	const setsStatus = body.update && (status ? behaviour.pausesOnUpdate : behaviour.addingUnpauses);
	if (campaignId && (!wasEnrolled || setsStatus)) stored.campaigns[campaignId] = status ?? 'ACTIVE';
	return {
		email: email.toLowerCase(),
		id: stored.id,
		...(known && { prospect: 'DUPLICATE' }),
		...(wasEnrolled && { prospect_campaign: 'DUPLICATE' }),
	};
}

function save(call) {
	const { body, behaviour } = call;
	if (!Array.isArray(body?.prospects)) return v1Error(400, 'E_REQUIRED_ELEMENT', 'No prospects');
	const unused = behaviour.nullsInResults && { status: null, code: null, prospect_campaign: null };
	// No order is promised, so the stand-in does not keep it.
	const prospects = body.prospects
		.map((given) => ({ ...unused, ...saveOne(given, call) }))
		.toReversed();
	const allRefused = prospects.every(({ status }) => status === 'ERROR');
	const status = allRefused
		? { status: 'ERROR', code: prospects[0].code }
		: { status: 'OK', code: 'OK' };
	return ok({ prospects, status }, allRefused ? behaviour.allProspectsRefused : 200);
}

function saveToCampaign(call) {
	const exists = call.account.campaigns.some(({ id }) => id === call.body?.campaign?.campaign_id);
	return exists ? save(call) : v1Error(400, 'E_RECORD_NOT_FOUND', 'Campaign not found');
}

function remove({ account, query }) {
	const ids = idsIn(query.id);
	if (!query.campaigns_id)
		account.prospects = account.prospects.filter(({ id }) => !ids.includes(id));
	for (const { id, campaigns } of account.prospects)
		if (ids.includes(id)) delete campaigns[query.campaigns_id];
	return ok();
}

function responsesOf({ account, ids, query }) {
	const stored = account.prospects.find(({ id }) => id === Number(ids.prospect));
	if (!stored) return notFound();
	const responses = stored.responses.filter(
		({ campaign_id }) => !query.campaign_id || idsIn(query.campaign_id).includes(campaign_id),
	);
	return ok({ prospect_id: stored.id, email: stored.email, responses });
}

export const prospectRoutes = {
	'GET /v1/prospects': list,
	'DELETE /v1/prospects': remove,
	'POST /v1/add_prospects_list': save,
	'POST /v1/add_prospects_campaign': saveToCampaign,
	'GET /v2/prospects/:prospect/responses': responsesOf,
};
