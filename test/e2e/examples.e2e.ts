import { IS_N8N_1 } from '../n8n/install';
import { until } from '../n8n/processes';
import { prospect } from '../standIn/data';
import { example, exampleNames, tableReader } from '../support/examples';
import { byId } from '../support/parameters';
import { builtIn, chain } from '../support/workflows';
import { useMailbox } from './mailbox';
import { useN8n } from './scenario';
import { CLEAN, CONFIRM, formOf, submit, upload } from './upload';

const { woodpecker, n8n, run } = useN8n();
const mails = useMailbox(n8n);
const TABLE = [7001, 7002].map((id) => ({
	Client: 'Example Client A',
	Email: `guest${id}@example.com`,
	Permissions: 'mailboxes',
}));
const edited = (workflow, from, to) => JSON.parse(JSON.stringify(workflow).replace(from, to));

async function exportGuests() {
	await n8n.api.deleteDataTables();
	await run(example('export-to-data-table'));
}

async function exportWithGrant() {
	await exportGuests();
	await n8n.api.updateTable('Guests', { Email: TABLE[0].Email }, { Permissions: 'mailboxes' });
}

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
		expect(await (await upload(n8n.api, workflow, CLEAN)).decide('Change nothing')).toContain(
			'Nothing was changed',
		);
		expect(woodpecker.sent('PUT')).toEqual([]);
		await (await upload(n8n.api, workflow, CLEAN)).decide(CONFIRM);
		expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
		const [{ id }] = await n8n.api.executionsOf(workflow);
		const { runData } = await n8n.api.finished(id);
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
		await exportWithGrant();
		await run(workflow);
		expect([mails, woodpecker.sent('PUT')]).toEqual([
			[expect.stringContaining('Would gain: 1')],
			[],
		]);
		const real = edited(workflow, '"dryRun":true', '"dryRun":false');
		await run(real);
		expect([mails[1], woodpecker.permissionsOf(501, 7001)]).toEqual([
			expect.stringContaining('woodpecker-changes-2-'),
			['mailboxes'],
		]);
		expect([(await run(real)).status, mails.length]).toEqual(['success', 2]);
	},

	async 'export-to-data-table'(workflow) {
		await n8n.api.deleteDataTables();
		woodpecker.company(501).name = '=Example Client A';
		expect((await run(workflow)).rowsOf('Write the table')).toHaveLength(5);
		expect((await run(workflow)).rowsOf('Outcome')).toEqual([
			{ is_finished: true, result: 'No row was missing.' },
		]);
		const read = tableReader();
		const sync = { name: 'Sync', parameters: { operation: 'sync' } };
		expect((await run(chain(read, sync))).rowsOf('Sync').map(({ status }) => status)).toEqual(
			Array(5).fill('unchanged'),
		);
		const cut = { ...read, parameters: { ...read.parameters, returnAll: false, limit: 5 } };
		expect((await run(chain(cut, builtIn('Pass', 'noOp', 1), sync))).error.description).toContain(
			'limit of 5 rows',
		);
	},

	async 'approve-changes'(saved) {
		await exportWithGrant();
		async function ask(workflow = saved) {
			const { id } = await run(workflow);
			const links = Array.from(
				mails.findLast((mail) => mail.includes('href=')).matchAll(/href="(http:\/\/127[^"]*)"/g),
				([, link]) => link.replaceAll('&amp;', '&'),
			);
			async function end() {
				await until('the end', async () => (await n8n.api.settled(id)) !== 'waiting');
				return (await n8n.api.finished(id)).status;
			}
			async function decide(decision) {
				const body = new FormData();
				body.set('field-0', JSON.stringify([decision]));
				await fetch(links[0], { method: 'POST', body });
				return await end();
			}
			return { id, links, end, decide };
		}
		const open = (link) =>
			fetch(link, {
				headers: { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0' },
			});
		const withoutIf = (workflow) =>
			edited(workflow, '"node":"Approved?"', '"node":"Read the table again"');

		// n8n looks for expired waits once a minute, so these wait beside the others.
		const impatient = edited(saved, '"resumeAmount":20', '"resumeAmount":0.0003');
		const [timedOut, timedOutWithoutIf] = [await ask(impatient), await ask(withoutIf(impatient))];

		// As a mail scanner does.
		const scanned = await ask();
		const pages = await Promise.all(
			scanned.links.map(async (link) => await (await open(link)).text()),
		);
		expect([pages, await n8n.api.settled(scanned.id)]).toEqual([
			[expect.stringContaining('Gets Mailboxes')],
			'waiting',
		]);
		expect(await scanned.decide('Change nothing')).toBe('success');

		// Apply Changes reads a one-click answer itself.
		const oneClick = withoutIf(
			edited(
				saved,
				'"responseType":"customForm"',
				'"responseType":"approval","approvalOptions":{"values":{"approvalType":"double"}}',
			),
		);
		const declined = await ask(oneClick);
		await open(declined.links.find((link) => link.includes('approved=false')));
		expect([
			await declined.end(),
			await timedOut.end(),
			await timedOutWithoutIf.end(),
			woodpecker.sent('PUT'),
		]).toEqual(['success', 'success', 'success', []]);
		expect(mails.join()).toMatch(/changes were declined/);
		expect(mails.join()).toContain('Nobody has said whether');

		expect(await (await ask()).decide('Approve these changes')).toBe('success');
		expect([7001, 7002].map((id) => woodpecker.permissionsOf(501, id))).toEqual(
			Array(2).fill(['mailboxes']),
		);
		woodpecker.reset();
		const approved = await ask(oneClick);
		await open(approved.links.find((link) => link.includes('approved=true')));
		expect([await approved.end(), woodpecker.permissionsOf(501, 7001)]).toEqual([
			'success',
			['mailboxes'],
		]);
	},

	async 'undo-from-form'(saved) {
		await n8n.api.deleteDataTables();
		await run(example('export-to-data-table'));
		const { rowsOf } = await run(example('update-guest-permissions'));
		const workflow = await n8n.api.importWorkflow(saved);
		await n8n.api.publish(workflow);
		const { preview, decide } = await submit(
			n8n.api,
			workflow,
			JSON.stringify(rowsOf('Update guest permissions')),
		);
		expect([preview, woodpecker.permissionsOf(501, 7002)]).toEqual([
			expect.stringContaining('Would lose: 1. Would gain: 1.'),
			[],
		]);
		await decide(CONFIRM);
		expect([7001, 7002].map((id) => woodpecker.permissionsOf(501, id))).toEqual([
			[],
			['mailboxes'],
		]);
	},

	async 'onboard-client'(workflow) {
		await exportGuests();
		const { status, rowsOf } = await run(workflow);
		expect([status, rowsOf('Write the table')]).toMatchObject([
			'success',
			[
				{
					Client: 'Example New Client',
					Email: 'owner@client.example.com',
					Permissions: 'mailboxes',
				},
				{ Client: 'Example New Client', Email: 'viewer@client.example.com', Permissions: 'none' },
			],
		]);
		expect(rowsOf('Write the log').map(({ What }) => What)).toEqual(
			expect.arrayContaining(['Invited with Mailboxes', 'Invited with none']),
		);
		expect(woodpecker.state.companies.at(-1)).toMatchObject({
			name: 'Example New Client',
			invitations: [{ guest_permissions: ['mailboxes'] }, { guest_permissions: [] }],
		});
	},

	async 'revoke-everywhere'(saved) {
		const elsewhere = {
			...TABLE[1],
			Client: 'Example Client B',
			Email: 'Bob <GUEST7002@example.com>',
		};
		await n8n.api.createGuestsTable([{ ...TABLE[0], Permissions: 'none' }, TABLE[1], elsewhere]);
		const workflow = await n8n.api.importWorkflow(saved);
		await n8n.api.publish(workflow);
		const { preview } = await submit(n8n.api, workflow, 'guest7002@example.com');
		expect(preview).toMatch(/The permissions are gone[^]*say none: 2[^]*by hand/);
		expect(preview).not.toContain('sheet');
		expect([woodpecker.permissionsOf(503, 7006), woodpecker.guestsWithAccess]).toEqual([
			['mailboxes'],
			1,
		]);

		const sync = { name: 'Sync', parameters: { operation: 'sync' } };
		const { rowsOf } = await run(chain(tableReader(), sync));
		expect(rowsOf('Sync').map(({ status }) => status)).toEqual(Array(3).fill('unchanged'));
		// Someone whom the table does not have is revoked all the same.
		expect((await submit(n8n.api, workflow, 'guest7006@example.com')).preview).toMatch(
			/The permissions are gone[^]*say none: 0/,
		);
		expect(woodpecker.guestsWithAccess).toBe(0);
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

		const client = woodpecker.company(501);
		Object.assign(saved.nodes[0].parameters, { account: 'client', companyId: byId(501) });
		const forClient = await n8n.api.importWorkflow(saved);
		await n8n.api.publish(forClient);
		client.prospects.push(prospect(1));
		await woodpecker.deliver(events.slice(0, 2), client);
		const { error } = await n8n.api.firstExecutionOf(forClient);
		await n8n.api.unpublish(forClient);
		expect([client.prospects, prospects.length, error.description]).toMatchObject([
			[{ tags: '#INTERESTED' }],
			100,
			expect.stringContaining('lead2@example.com'),
		]);
	},
};

// An example that has no check above fails here.
// n8n 1.x can neither create a data table in a workflow nor find one by its name.
const isGuarded = (name) => JSON.stringify(example(name)).includes('Pages protected?');
const IN_BAD_DAYS_AND_MONTH = [
	'check-my-account',
	'request-access',
	'review-access',
	'weekly-check',
];
const runnable = exampleNames()
	.filter((name) => !IN_BAD_DAYS_AND_MONTH.includes(name))
	.filter(
		(name) =>
			!IS_N8N_1 || !(isGuarded(name) || JSON.stringify(example(name)).includes('.dataTable')),
	);
test.each(runnable)('examples/%s.json imports and runs', (name) => checks[name](example(name)));

(IS_N8N_1 ? describe : describe.skip)('on n8n 1, whose later pages anyone can open', () => {
	test.each([
		['permissions-from-csv', new Blob([CLEAN]), 'guests.csv'],
		['undo-from-form', '[]'],
		['revoke-everywhere', 'guest7002@example.com'],
	])('%s refuses to run', async (name, ...field) => {
		const workflow = await n8n.api.importWorkflow(example(name));
		await n8n.api.publish(workflow);
		const { preview } = await submit(n8n.api, workflow, ...field);
		expect([preview, woodpecker.requests]).toEqual([
			expect.stringContaining('needs a current n8n 2'),
			[],
		]);
	});

	test('approve-changes refuses to run', async () => {
		const { error } = await run(example('approve-changes'));
		expect([error.message, mails]).toEqual([expect.stringContaining('needs a current n8n 2'), []]);
	});
});
