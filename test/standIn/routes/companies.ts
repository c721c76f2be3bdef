import { company } from '../data';
import { envelope, ok, v2Error } from '../replies';

function listCompanies(call) {
	const rows = call.state.companies
		.filter(({ active }) => !call.query.active || String(active) === call.query.active)
		.map(({ id, name, active }) => ({
			id,
			name,
			owner: 'Agency Admin',
			active,
			running_campaigns: 0,
			email_slots: 2,
			linkedin_slots: 0,
		}));
	return envelope(rows, call);
}

function createCompanies({ body, state, behaviour }) {
	const names = body?.companies?.map(({ name }) => name);
	if (!names?.length || names.length > 10) return v2Error(400, 'Give 1 to 10 companies');
	const taken = names.find((name) => state.companies.some((company) => company.name === name));
	if (taken) return v2Error(behaviour.takenCompanyName, `Name ${taken} is in use`);
	const created = names.map((name) => company(state.nextId++, name));
	state.companies.push(...created);
	const companies = created.map(({ id, name }) => ({
		id,
		name,
		owner: 'Agency Admin',
		active: true,
	}));
	// No order is promised, so the stand-in does not keep it.
	return ok({ companies: companies.toReversed() }, 201);
}

function deliverability(call) {
	const counts = { current_period: 20, previous_period: 10 };
	const measures = ['emails_sent', 'delivered_emails', 'views', 'replies', 'bounces'];
	const rows = call.state.companies
		.filter(({ active }) => active)
		.map(({ id, name }) => ({
			id,
			name,
			...Object.fromEntries(measures.map((key) => [key, counts])),
		}));
	const reply = envelope(rows, call, Math.min(Number(call.query.per_page ?? 20), 50));
	if (!call.behaviour.deliverabilityCounts || !call.behaviour.pageTotals) return reply;
	const { total_elements, total_pages, ...rest } = reply.body.pagination_data;
	const pagination_data = { total_count: total_elements, pages_count: total_pages, ...rest };
	return ok({ ...reply.body, pagination_data });
}

export const companyRoutes = {
	'POST /v2/agency/companies': createCompanies,
	'GET /v2/agency/companies/:company/email_accounts': ({ company }) =>
		ok({ content: company.mailboxes }),
	'GET /v2/agency/deliverability': deliverability,
	'GET /v2/agency/companies': listCompanies,
};
