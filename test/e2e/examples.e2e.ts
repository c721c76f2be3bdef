import { IS_N8N_1 } from '../n8n/install';
import { prospect } from '../standIn/data';
import { example, exampleNames } from '../support/examples';
import { useN8n } from './scenario';
import { CLEAN, formOf, upload } from './upload';

const { woodpecker, n8n, run } = useN8n();

const checks = {
	async 'update-guest-permissions'(workflow) {
		const { rowsOf } = await run(workflow);
		expect(rowsOf('Update guest permissions').map(({ verified }) => verified)).toEqual([
			true,
			true,
		]);
		expect(woodpecker.permissionsOf(501, 7001)).toEqual(['mailboxes']);
		expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
	},

	async 'permissions-from-csv'(saved) {
		const workflow = await n8n.api.importWorkflow(saved);
		await n8n.api.publish(workflow);
		const withoutLogin = await fetch(formOf(n8n.api, workflow), {
			method: 'POST',
			body: new FormData(),
		});
		expect(withoutLogin.status).toBe(401);
		expect(await upload(n8n.api, workflow, CLEAN)).toContain('Gained: 1. Lost: 2.');
		expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
		const [{ id }] = await n8n.api.executionsOf(workflow);
		const { runData } = await n8n.api.finished(id);
		if (!IS_N8N_1)
			expect(runData['Upload CSV'][0].data.main[0][0].binary.File.id).toMatch(/^filesystem/);
	},

	async 'copy-template-campaign'(workflow) {
		const { rowsOf } = await run(workflow);
		expect(rowsOf('Copy template')).toMatchObject([{ company_id: 502, status: 'DRAFT' }]);
		expect(woodpecker.company(502).campaigns[2]).toMatchObject({
			name: 'Outreach for Example Client B',
			email_account_ids: [5020],
		});
	},

	async 'match-sheet'(workflow) {
		const { rowsOf } = await run(workflow);
		expect(rowsOf('Sync guest permissions').at(-1)).toMatchObject({
			id: 7005,
			status: 'would_update',
		});
		expect(woodpecker.sent('PUT')).toEqual([]);
		await run(JSON.parse(JSON.stringify(workflow).replaceAll('"dryRun":true', '"dryRun":false')));
		const held = [
			[501, 7001],
			[501, 7002],
			[502, 7005],
		].map((ids) => woodpecker.permissionsOf(...ids));
		expect(held).toEqual([['mailboxes'], ['mailboxes'], []]);
	},

	async 'onboard-client'(workflow) {
		const { rowsOf } = await run(workflow);
		expect(rowsOf('Invite guests').map(({ status }) => status)).toEqual(['invited', 'invited']);
		expect(woodpecker.state.companies.at(-1)).toMatchObject({
			name: 'Example New Client',
			invitations: [{ guest_permissions: ['mailboxes'] }, { guest_permissions: [] }],
		});
	},

	async 'access-audit'(workflow) {
		const { rowsOf, runData } = await run(workflow);
		expect(rowsOf('Guests with mailbox access').map(({ id }) => id)).toEqual([7002, 7005]);
		expect(rowsOf('One permissions column')[0].permissions).toBe('mailboxes');
		expect(runData['CSV report'][0].data.main[0][0].binary.data.fileName).toBe('access-audit.csv');
	},

	async 'revoke-everywhere'(workflow) {
		const { rowsOf } = await run(workflow);
		expect(rowsOf('Revoke everywhere').map(({ id }) => id)).toEqual([7002, 7005]);
		expect(woodpecker.permissionsOf(503, 7006)).toEqual(['mailboxes']);
		expect(woodpecker.guestsWithAccess).toBe(1);
	},

	async 'interested-prospect'(saved) {
		const workflow = await n8n.api.importWorkflow(saved);
		const { webhooks, prospects } = woodpecker.state.own;
		const foreign = { target_url: 'https://example.com/other', event: 'prospect_replied' };
		webhooks.push(foreign);
		await n8n.api.publish(workflow);
		expect(webhooks.map(({ event }) => event)).toEqual(['prospect_replied', 'prospect_interested']);

		for (const body of ['{}', '[1]', '[{"method":"email_opened"}]', '{"cut']) {
			const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
			expect((await fetch(webhooks[1].target_url, post)).status).toBe(body === '{"cut' ? 422 : 200);
		}
		prospects.push(...Array.from({ length: 100 }, (_, n) => prospect(n + 1)));
		const events = prospects.map(({ id, email }) => ({
			method: 'prospect_interested',
			prospect: { id, email },
		}));
		expect(await woodpecker.deliver(events)).toEqual([200]);
		const { rowsOf } = await n8n.api.firstExecutionOf(workflow);
		expect(rowsOf('Prospect interested')).toEqual(events);
		expect(prospects.map(({ tags }) => tags)).toEqual(Array(100).fill('#INTERESTED'));
		expect(await n8n.api.executionsOf(workflow)).toHaveLength(1);

		await n8n.api.unpublish(workflow);
		expect(woodpecker.state.own.webhooks).toEqual([foreign]);
	},
};

// An example that has no check above fails here.
test.each(exampleNames())('examples/%s.json imports and runs', (name) =>
	checks[name](example(name)),
);
