import { isEmail, stepsOf, versionsOf } from '../../nodes/Woodpecker/api/campaignSteps';
import { byId } from '../support/parameters';
import {
	CannotCheck,
	hasKeys,
	headlineOf,
	isAccepted,
	judge,
	needed,
	notChecked,
	type Finding,
	type Probe,
} from './probe';

/** The reads behind campaign building, the inbox and the small lists. */
export const campaignChecks: Record<string, (probe: Probe) => Promise<Finding>> = {
	async 'inbox-shape'(probe) {
		const { error, rows, answers } = await probe.attempt({
			resource: 'message',
			operation: 'getAll',
			limit: 1,
		});
		if (error)
			return answers.at(-1).status === 200
				? judge(false, 'it has no `content`')
				: notChecked(headlineOf(error));
		const { id } = needed(rows[0], 'message');
		const cursor = answers.at(-1).body.pagination?.next_page_cursor;
		return hasKeys(
			{ id, 'pagination.next_page_cursor': cursor },
			['id', 'pagination.next_page_cursor'],
			'the answer',
		);
	},

	async 'inbox-filters'(probe) {
		await probe.rows('message', 'getAll', { limit: 1 });
		const filters = {
			outOfCampaign: true,
			read: false,
			searchPhrases: 'first phrase, second phrase',
		};
		return await isAccepted(probe, { resource: 'message', operation: 'getAll', limit: 1, filters });
	},

	async 'campaign-steps'(probe) {
		for (const { id } of await probe.rows('campaign', 'getAll', { limit: 5 })) {
			const [campaign] = (
				await probe.attempt({ resource: 'campaign', operation: 'get', campaignId: byId(id) })
			).rows;
			const email = campaign && stepsOf(campaign).find(isEmail);
			if (!email) continue;
			const known = ['id', 'version', 'subject', 'message', 'signature', 'track_opens'];
			const others = Object.keys(versionsOf(email)[0]).filter((key) => !known.includes(key));
			return judge(
				!others.length,
				others.length ? `a version also has ${others.join(', ')}` : 'a version has no other field',
			);
		}
		throw new CannotCheck("none of the account's first campaigns can be read and has an email");
	},

	async 'no-tasks'(probe) {
		const { rows, answers } = await probe.run('task', 'getAll');
		if (rows.length) return notChecked(`the account has tasks, and ${rows.length} were read`);
		const hidesTasks = JSON.stringify(answers.at(-1).body ?? '').includes('"task"');
		return judge(
			!hidesTasks,
			hidesTasks ? 'the tasks are not a bare list' : 'the answer held no task',
		);
	},

	async 'plain-reads'(probe) {
		const [mailbox] = await probe.rows('mailbox', 'getAll', { limit: 1 });
		const reads = [
			['user', 'getAll'],
			['linkedInAccount', 'getAll'],
			...(mailbox ? [['mailbox', 'get']] : []),
		];
		for (const [resource, operation] of reads) {
			const finding = await isAccepted(probe, {
				resource,
				operation,
				mailboxId: byId(mailbox?.id),
			});
			if (finding.verdict !== 'confirmed')
				return { ...finding, detail: `${resource}: ${finding.detail}` };
		}
		return judge(true, `read ${reads.map(([resource]) => resource).join(', ')}`);
	},
};

/** Apart from the others, because a report is ordered with a POST. */
export async function checkReport(probe: Probe) {
	const from = new Date(Date.now() - 29 * 86_400_000);
	return await isAccepted(probe, {
		resource: 'report',
		operation: 'get',
		filters: { from: from.toISOString() },
	});
}
