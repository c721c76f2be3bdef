import { envelope } from '../replies';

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

export const companyRoutes = {
	'GET /v2/agency/companies': listCompanies,
};
