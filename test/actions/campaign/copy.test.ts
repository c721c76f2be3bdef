import { byEmail, byId, locator } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();
const source = () => woodpecker.state.own.campaigns[0];
const parameters = {
	resource: 'campaign',
	operation: 'copy',
	campaignId: byId(4101),
	targetCompanyId: byId('={{ $json.client }}'),
	mailboxIds: '={{ $json.mailbox }}',
	name: '={{ $json.name }}',
};
const toA = { client: 'Example Client A', mailbox: 'sender5010@example.com' };
const toB = {
	resource: 'campaign',
	operation: 'copy',
	campaignId: byId(4101),
	targetCompanyId: byId(502),
};
const copy = (input, more = {}) => run({ ...parameters, ...more }, input, CONTINUE);

test('one read of the template makes a draft at each client, with none of its IDs', async () => {
	const { rows } = await copy([toA, { client: 502, mailbox: 5020, name: 'For B' }]);
	expect(rows).toMatchObject([
		{
			company_id: 501,
			name: 'Spring 41',
			status: 'DRAFT',
			email_account_ids: [5010],
			source_campaign_id: 4101,
		},
		{ company_id: 502, name: 'For B', status: 'DRAFT', email_account_ids: [5020] },
	]);
	const withoutIds = ({ settings, steps }) =>
		JSON.stringify({ settings, steps }, (key, value) => (key === 'id' ? undefined : value));
	expect(JSON.parse(withoutIds(woodpecker.company(502).campaigns[2]))).toEqual(
		JSON.parse(withoutIds(source())),
	);
	expect(JSON.stringify(woodpecker.sent('POST').map(({ body }) => body))).not.toMatch(
		/410|"id"|RUNNING/,
	);
	expect(woodpecker.log.filter((line) => line === 'GET /v2/campaigns/4101')).toHaveLength(1);
});

test.each([
	[{ ...toA, mailbox: 410 }, 'No mailbox has this ID'],
	[{ ...toA, mailbox: 'sender410@example.com' }, 'No mailbox has this email'],
	[{ ...toA, client: 999 }, 'No client has this ID'],
	[{ mailbox: 410 }, "'Target Client' has no value"],
])('%j creates nothing, in any account', async (cells, message) => {
	expect(summary((await copy([cells])).rows)).toEqual([message]);
	expect(woodpecker.sent('POST')).toEqual([]);
});

test("a LinkedIn step needs an account of the target's", async () => {
	source().steps.push({
		id: 'visit',
		type: 'LINKEDIN',
		body: { action_type: 'VISIT_PROFILE', linkedin_account_id: 415 },
	});
	const options = { linkedInAccountId: byId('={{ $json.profile }}') };
	const { rows } = await copy([toA, { ...toA, profile: 415 }, { ...toA, profile: 'Profile 501' }], {
		options,
	});
	expect(summary(rows)).toEqual([
		'The campaign has a LinkedIn step',
		'No LinkedIn account has this ID',
		'DRAFT',
	]);
	expect(woodpecker.company(501).campaigns[2].steps[2].body.linkedin_account_id).toBe(5015);
});

test("a client's campaign can be copied to the agency's own account", async () => {
	const { rows } = await copy([{ mailbox: 410 }], {
		account: 'client',
		companyId: byId(501),
		campaignId: byId(50101),
		targetAccount: 'own',
	});
	expect(woodpecker.state.own.campaigns[2]).toMatchObject({ id: rows[0].id, name: 'Spring 501' });
});

test('a source that the API cannot show is explained', async () => {
	source().unsupported = true;
	expect((await copy([toA])).rows[0].error).toContain('an IF condition');
});

test("its pickers list the target's mailboxes and LinkedIn accounts", async () => {
	const chosen = { ...parameters, targetCompanyId: byId(502) };
	expect(await pick('getTargetMailboxes', chosen)).toEqual([
		{ name: 'sender5020@example.com', value: 5020 },
	]);
	expect(await pick('searchTargetLinkedInAccounts', chosen)).toEqual([
		{ name: 'Profile 502', value: 5025 },
	]);
});

test('it takes its mailboxes from locators, or as they are written in JSON', async () => {
	const mailbox = [locator('list', 5020), byEmail('sender5020@example.com')].map((mailboxId) => ({
		mailboxId,
	}));
	for (const chosen of [{ mailboxes: { mailbox } }, { mailboxIds: [5020] }])
		expect((await run({ ...toB, ...chosen })).rows).toMatchObject([{ email_account_ids: [5020] }]);
	expect(await pick('searchTargetMailboxes', toB)).toMatchObject([{ value: 5020 }]);
});

test("the error for another client's mailbox advises what the field can do", async () => {
	const { error } = await run({ ...toB, mailboxIds: [5010] });
	expect([error.description.includes('From List'), error.description]).toEqual([
		false,
		expect.stringContaining('choose again'),
	]);
});
