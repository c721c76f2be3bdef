import { withFiles } from '../../support/engine';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const Email = 'lead@example.com';
const stored = () => woodpecker.state.own.prospects.map(({ email }) => email);

describe.each(['addToCampaign', 'upsert'])('%s', (operation) => {
	const save = (rows, more = {}) =>
		run(
			{ resource: 'prospect', operation, campaignId: byId(4101), inputMode: 'autoMap', ...more },
			rows,
			CONTINUE,
		);

	test.each([
		{ 'Do Not Contact': true },
		{ Unsubscribed: 'Yes', 'First Name': '#N/A' },
		{ 'Unsubscribed from all email': 'TRUE' },
		{ 'Email Opt Out': 1, Bounced: 'no' },
		{ 'Email Bounced': '2026-03-01T10:00:00Z' },
		{ Unsubscribed: '03/01/2026' },
		{ Unsubscribed: 'Mar 1, 2026' },
		{ Abgemeldet: 'ja' },
		...['Unsubscribed', 'opted-out', 'OPT_OUT', 'BOUNCED', 'Hard bounce', 'BLACKLIST'].map(
			(Status) => ({ Status }),
		),
	])('%j is skipped', async (cells) => {
		const { rows, hints } = await save([{ Email, ...cells }, { Email: 'other@example.com' }]);
		expect(rows[0]).toEqual({
			id: null,
			...(operation === 'addToCampaign' && { campaign_id: null }),
			email: Email,
			status: 'skipped',
			reason: expect.stringContaining(Object.keys(cells)[0]),
		});
		expect([stored(), hints.at(-1)]).toEqual([
			['other@example.com'],
			expect.stringContaining('1 row was skipped'),
		]);
	});

	test.each([
		{ Unsubscribed: '' },
		{ Unsubscribed: null },
		{ Unsubscribed: 'no' },
		{ Status: 'REPLIED' },
		{ Status: 'Not bounced' },
	])('%j is saved, without a status', async (cells) => {
		await save([{ Email, ...cells }]);
		expect(woodpecker.sent('POST')[0].body.prospects).toEqual([{ email: Email }]);
	});

	test('a value that is neither yes nor no fails its row', async () => {
		expect((await save([{ Email, Unsubscribed: 'maybe' }])).rows[0].error).toContain(
			'neither yes nor no',
		);
		expect(stored()).toEqual([]);
	});

	test("a person's other rows in a file are skipped too", async () => {
		const data = `Email,Unsubscribed\n${Email},\nLEAD@example.com,yes`;
		expect(summary((await save([withFiles({ data })], { inputMode: 'file' })).rows)).toEqual([
			'skipped',
			'skipped',
		]);
	});

	test('the option takes them', async () => {
		await save([{ Email, Unsubscribed: 'yes' }], { options: { includeOptedOut: true } });
		expect(stored()).toEqual([Email]);
	});
});
