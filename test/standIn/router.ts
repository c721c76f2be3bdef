import { AGENCY_KEY, CLIENT_KEY } from './data';
import { notFound, ok, v1Error, v2Error, type Reply } from './replies';
import { accountRoutes } from './routes/account';
import { blacklistRoutes } from './routes/blacklist';
import { campaignEditRoutes } from './routes/campaignEdits';
import { campaignRoutes } from './routes/campaigns';
import { companyRoutes } from './routes/companies';
import { guestRoutes } from './routes/guests';
import { inboxRoutes } from './routes/inbox';
import { prospectRoutes } from './routes/prospects';
import { reportRoutes } from './routes/reports';
import { webhookRoutes } from './routes/webhooks';

const routes = Object.entries({
	...accountRoutes,
	...campaignEditRoutes,
	...inboxRoutes,
	...reportRoutes,
	...companyRoutes,
	...guestRoutes,
	...prospectRoutes,
	...campaignRoutes,
	...blacklistRoutes,
	...webhookRoutes,
}).map(([route, handle]) => ({
	// A name that ends in "Key" is text, and any other is a number.
	pattern: new RegExp(
		`^${route.replace(/:(\w+)/g, (_, name) => `(?<${name}>${name.endsWith('Key') ? '[^/]+' : '\\d+'})`)}$`,
	),
	handle,
}));

export function route(request, state, behaviour): Reply {
	const { method, path, headers } = request;
	if (!request.url.startsWith('/rest/')) return { status: 404, body: 'Not Found' };
	const isV1 = path.startsWith('/v1/');
	const key = headers['x-api-key'];
	if (key !== AGENCY_KEY && key !== CLIENT_KEY) {
		return isV1 ? v1Error(401, 'E_SESSION', 'Invalid api key') : v2Error(401, 'Invalid api key');
	}
	if (key === CLIENT_KEY && path.startsWith('/v2/agency/')) return { status: behaviour.clientKey };

	if (request.url.length > 4100) return { status: 414 };
	const found = routes.find(({ pattern }) => pattern.test(`${method} ${path}`));
	if (!found) return isV1 ? v1Error(404, 'E_URL_NOT_FOUND', 'URL not found') : notFound();
	const ids = found.pattern.exec(`${method} ${path}`).groups ?? {};
	const company = state.companies.find(({ id }) => id === Number(ids.company));
	if (ids.company && !company) {
		if (behaviour.unknownCompany === 200) return ok({ content: [] });
		return v2Error(behaviour.unknownCompany, 'Requested resource does not exist');
	}
	// The worst case for an unknown x-company-id: the request runs on the agency's own account.
	const account =
		state.companies.find(({ id }) => String(id) === headers['x-company-id']) ?? state.own;
	return found.handle({ ...request, ids, company, account, state, behaviour });
}
