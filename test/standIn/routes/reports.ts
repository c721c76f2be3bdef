import { notFound, ok, v2Error } from '../replies';

const TYPES = [
	'campaigns',
	'complete_statistics_for_each_level_of_campaign',
	'messages',
	'open_rate',
];

function order({ account, body, behaviour }) {
	const daysBack = Math.floor((Date.now() - Date.parse(body.from)) / 86_400_000);
	if (!(daysBack <= behaviour.reportDaysBack && body.from <= body.to))
		return v2Error(400, 'Bad range');
	return ok({ hash: `report/${account.reports.push({ polls: 0 }) - 1}` });
}

function poll({ account, ids, behaviour }) {
	const report = account.reports[decodeURIComponent(ids.reportKey).split('/')[1]];
	if (!report) return notFound();
	if (++report.polls < behaviour.pollsUntilReady) return ok({ status: 'PENDING' });
	const data = account.campaigns.map(({ id, name }) => ({ id, name, open_rate: '4.0%' }));
	return ok({ status: 'READY', report: { description: 'A report', data } });
}

export const reportRoutes = {
	...Object.fromEntries(TYPES.map((type) => [`POST /v2/reports/${type}`, order])),
	'GET /v2/reports/:reportKey': poll,
};
