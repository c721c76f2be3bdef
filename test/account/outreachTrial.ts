// Tries what only a write can show, on a draft and a prospect of its own. A draft mails nobody.

import { byEmail, byId } from '../support/parameters';
import { CannotCheck, judge, needed, notChecked, type Probe } from './probe';

const EMAIL = 'woodpecker-node-check@example.com';
const NAME = 'Check by n8n-nodes-woodpecker (safe to delete)';

export const OUTREACH_IDS = ['tag-twice', 'inactive-refused', 'fallback-entities'];

async function checkTags(probe: Probe, leftBehind: string[]) {
	const find = async () =>
		(await probe.rows('prospect', 'getAll', { filters: { email: EMAIL } }))[0];
	if (await find()) throw new CannotCheck(`${EMAIL} is a prospect already`);
	try {
		const save = () =>
			probe.run('prospect', 'upsert', { email: EMAIL, additionalFields: { tags: 'CHECK' } });
		await save();
		await save();
		const count = (await find()).tags.match(/check/gi)?.length ?? 0;
		return judge(count === 1, `the tag was sent twice, and is stored ${count} times`);
	} finally {
		await probe
			.run('prospect', 'delete', { prospectId: byEmail(EMAIL), deleteFrom: 'account' })
			.catch(() => leftBehind.push(`the prospect ${EMAIL}`));
	}
}

async function checkRefusal(probe: Probe, campaignId) {
	const [inactive] = await probe.rows('prospect', 'getAll', {
		limit: 1,
		filters: { status: 'BLACKLIST' },
	});
	const { email } = needed(
		inactive?.status === 'BLACKLIST' && inactive,
		'prospect who has opted out',
	);
	const options = { updateExisting: false };
	const { answers, error } = await probe.attempt({
		resource: 'prospect',
		operation: 'addToCampaign',
		campaignId,
		email,
		options,
	});
	const [result] = answers.at(-1).body?.prospects ?? [];
	if (!result) return notChecked('Woodpecker gave no answer to it');
	return judge(
		result.code === 'E_INV_STATUS',
		error ? `the code was ${result.code}` : 'they were added to the draft',
	);
}

async function checkFallback(probe: Probe, campaignId) {
	const [campaign] = await probe.rows('campaign', 'get', { campaignId });
	const stored = JSON.stringify(campaign).includes('R&amp;D')
		? 'as it was sent'
		: 'in another form';
	return notChecked(`it is stored ${stored}, and only a mail can show whether it is decoded`);
}

/** `settle` turns a check's failure into its finding. */
export async function outreachTrial(probe: Probe, settle) {
	const leftBehind: string[] = [];
	const findings = { 'tag-twice': await settle(checkTags(probe, leftBehind)) };

	const creating = probe
		.rows('mailbox', 'getAll', { filters: { type: 'SMTP' } })
		.then(async (mailboxes) => {
			const { id } = needed(
				mailboxes.find(({ has_error }) => !has_error),
				'working mailbox',
			);
			const steps = { step: [{ subject: 'Check', message: 'Hello {{COMPANY | "R&D"}}' }] };
			const [draft] = await probe.rows('campaign', 'create', {
				name: NAME,
				mailboxIds: [id],
				timeZone: 'UTC',
				steps,
			});
			return draft;
		});
	const inDraft = (check) =>
		settle(
			creating.then(({ id, status }) => {
				if (status !== 'DRAFT') throw new CannotCheck('the new campaign is not a draft');
				return check(probe, byId(id));
			}),
		);
	findings['inactive-refused'] = await inDraft(checkRefusal);
	findings['fallback-entities'] = await inDraft(checkFallback);

	const draft = await creating.catch(() => undefined);
	if (draft)
		await probe
			.run('campaign', 'delete', { campaignId: byId(draft.id) })
			.catch(() => leftBehind.push(`the campaign "${NAME}"`));
	return { findings, leftBehind };
}
