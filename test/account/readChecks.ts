import { byId } from '../support/parameters';
import { campaignChecks } from './campaignChecks';
import {
	CannotCheck,
	hasKeys,
	headlineOf,
	judge,
	needed,
	notChecked,
	type Finding,
	type Probe,
} from './probe';

const COMPANIES_SAMPLED = 5;
const NO_SUCH_COMPANY = 2_000_000_000;

async function enrolledProspect(probe: Probe) {
	for (const { id } of await probe.rows('campaign', 'getAll', { limit: 5 })) {
		const filters = { campaignId: byId(id) };
		const [prospect] = await probe.rows('prospect', 'getAll', { limit: 1, filters });
		if (prospect) return { filters, prospect, campaignId: id };
	}
	throw new CannotCheck("none of the account's first campaigns has a prospect");
}

/** By the IDs of docs/maintainers/assumptions.md. None of these changes anything. */
export const readChecks: Record<string, (probe: Probe) => Promise<Finding>> = {
	async 'only-mailboxes'(probe) {
		const held = [];
		for (const { id } of await probe.rows('company', 'getAll', { limit: COMPANIES_SAMPLED })) {
			const guests = await probe.rows('guest', 'getAll', { companyId: byId(id) });
			held.push(...guests.flatMap(({ permissions }) => permissions));
		}
		needed(held.length, `guest with a permission in its first ${COMPANIES_SAMPLED} companies`);
		const others = [...new Set(held)].filter((permission) => permission !== 'mailboxes');
		return judge(
			!others.length,
			others.length ? `also saw ${others.join(', ')}` : `saw no other among ${held.length}`,
		);
	},

	async 'unknown-company'(probe) {
		await probe.rows('company', 'getAll', { limit: 1 });
		const { answers } = await probe.attempt({
			operation: 'getAll',
			companyId: byId(NO_SUCH_COMPANY),
		});
		const { status } = answers.at(-1);
		if (!status || status === 429) return notChecked('Woodpecker gave no answer to it');
		return judge([400, 403, 404].includes(status), `the answer was ${status}`);
	},

	async 'deliverability-totals'(probe) {
		const { answers } = await probe.run('company', 'getDeliverability', { limit: 1 });
		const totals = answers.at(-1).body.pagination_data ?? {};
		const name = ['total_pages', 'pages_count'].find((key) => key in totals);
		return judge(!!name, name ? `it says ${name}` : 'it has neither total_pages nor pages_count');
	},

	async 'nothing-found'(probe) {
		await probe.rows('prospect', 'getAll', { limit: 1 }).catch((error) => {
			// An account without prospects fails this too, if the assumption is wrong.
			if (!/\(404\)|cannot read/.test(error.message)) throw error;
		});
		const filters = { email: 'nobody@example.invalid' };
		const { error, answers } = await probe.attempt({
			resource: 'prospect',
			operation: 'getAll',
			filters,
		});
		const { status, body } = answers.at(-1);
		if (!status || status >= 500) return notChecked('Woodpecker gave no answer to it');
		return judge(
			!error,
			`the answer was ${status} with ${Array.isArray(body) ? 'a list' : body ? 'an object' : 'no body'}`,
		);
	},

	async 'campaign-rows'(probe) {
		const { filters, prospect, campaignId } = await enrolledProspect(probe);
		const [row] = await probe.rows('prospect', 'getAll', {
			simplify: false,
			filters: { ...filters, email: prospect.email },
		});
		const isNamed = Number(row?.campaign_id) === campaignId;
		return judge(
			isNamed,
			row
				? `the row ${isNamed ? 'names' : 'does not name'} its campaign`
				: 'the search found nobody',
		);
	},

	async 'email-case'(probe) {
		const prospects = await probe.rows('prospect', 'getAll', { limit: 100 });
		const { id, email } = needed(
			prospects.find(({ email }) => email !== email.toLowerCase()),
			'address with capitals among its first 100 prospects',
		);
		const found = await probe.rows('prospect', 'getAll', {
			filters: { email: email.toLowerCase() },
		});
		const isFound = found.some((prospect) => prospect.id === id);
		return judge(
			isFound,
			`an address with capitals was ${isFound ? '' : 'not '}found in lower case`,
		);
	},

	async 'status-filter'(probe) {
		const { filters } = await enrolledProspect(probe);
		const { rows, error } = await probe.attempt({
			resource: 'prospect',
			operation: 'getAll',
			filters: { ...filters, status: 'PAUSED' },
		});
		if (error)
			return error.httpCode === '400'
				? judge(false, headlineOf(error))
				: notChecked(headlineOf(error));
		const strays = rows.filter(({ status }) => status !== 'PAUSED').length;
		return judge(!strays, `${strays} of ${rows.length} rows had another status`);
	},

	async statistics(probe) {
		const { id } = needed((await probe.rows('campaign', 'getAll', { limit: 1 }))[0], 'campaign');
		const { answers } = await probe.attempt({
			resource: 'campaign',
			operation: 'getStatistics',
			campaignId: byId(id),
		});
		const campaign = needed(answers.at(-1).body?.[0], 'campaign whose statistics could be read');
		return hasKeys(
			campaign.stats,
			['prospects', 'sent', 'opened', 'clicked', 'replied', 'interested', 'bounced'],
			'`stats`',
		);
	},

	async reconnect(probe) {
		const [mailbox] = await probe.rows('mailbox', 'getAll', {
			simplify: false,
			filters: { type: 'SMTP' },
		});
		return hasKeys(needed(mailbox, 'mailbox'), ['reconnect_required'], 'a sending mailbox');
	},

	...campaignChecks,
};
