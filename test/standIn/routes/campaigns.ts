import { ok, v1List } from '../replies';

const STATS = {
	prospects: 40,
	sent: 30,
	opened: 20,
	clicked: 4,
	replied: 3,
	interested: 2,
	bounced: 1,
	emails: [],
};

const ruleError = (status: number, code: string, message: string) => ({
	status,
	body: { code, message, details: null },
});

function list({ account, query, behaviour }) {
	const rows = account.campaigns
		.filter(({ id }) => !query.id || id === Number(query.id))
		.filter(({ status }) => !query.status || status === query.status)
		.map(({ id, name, status, error }) => ({
			id,
			name,
			status,
			error,
			per_day: 50,
			bcc: '',
			...(query.id && { stats: behaviour.statisticsAsReported ? STATS : { total: 40 } }),
		}));
	return v1List(rows, behaviour);
}

const withCampaign =
	(handle) =>
	({ account, ids }) => {
		const campaign = account.campaigns.find(({ id }) => id === Number(ids.campaign));
		if (!campaign) return ruleError(404, 'CAMPAIGN_NOT_EXIST', 'Campaign not found');
		if (campaign.unsupported)
			return ruleError(409, 'API_UNSUPPORTED_CAMPAIGN_FEATURES', 'Unsupported features');
		return handle(campaign);
	};

const setStatus = (status: string) =>
	withCampaign((campaign) => {
		campaign.status = status;
		return ok();
	});

export const campaignRoutes = {
	'GET /v1/campaign_list': list,
	'GET /v2/campaigns/:campaign': withCampaign(({ id, name, status }) =>
		ok({
			id,
			name,
			status,
			email_account_ids: [],
			settings: {},
			steps: { type: 'START', followup: null },
		}),
	),
	'POST /v2/campaigns/:campaign/run': setStatus('RUNNING'),
	'POST /v2/campaigns/:campaign/pause': setStatus('PAUSED'),
	'POST /v2/campaigns/:campaign/stop': setStatus('STOPPED'),
};
