import { NodeHelpers } from 'n8n-workflow';

import { Woodpecker } from '../../../nodes/Woodpecker/Woodpecker.node';
import { withFiles } from '../../support/engine';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';
import { workbook } from '../../support/workbooks';

const { woodpecker, run } = useWoodpecker();
const ADD = { resource: 'prospect', operation: 'addToCampaign', campaignId: byId(4101) };
const MODES = {
	fields: { email: '={{ $json.Email }}' },
	autoMap: { inputMode: 'autoMap' },
	file: { inputMode: 'file' },
};
const onlyIf = (conditions) => ({
	condition: Object.entries(conditions).map(([column, values]) => ({ column, values })),
});
const leads = (header, ...values) =>
	values.map((value, n) => ({ Email: `lead${n}@example.com`, [header]: value }));

async function add(mode, list, conditions, options = {}) {
	const lines = [Object.keys(list[0]), ...list.map(Object.values)];
	const items = mode === 'file' ? [withFiles({ data: await workbook(lines) })] : list;
	const parameters = {
		...ADD,
		...MODES[mode],
		options: { onlyIf: onlyIf(conditions), ...options },
	};
	return (await run(parameters, items, CONTINUE)).rows;
}

describe.each(Object.keys(MODES))('in the mode %s', (mode) => {
	const fates = async (...given) => summary(await add(mode, ...given));

	test("each of a person's rows must have an allowed value, in any capitals", async () => {
		const list = leads('Status', 'NEW ', 'qualified', 'Asked to be removed', '');
		list.push({ ...list[2], Status: 'New' });
		const rows = await add(mode, list, { status: 'New, Qualified' });
		expect(rows.map(({ status, reason }) => reason ?? status)).toEqual([
			'added',
			'added',
			`The column "status" says "Asked to be removed", which 'Only If' does not allow.`,
			`The column "status" is empty, which 'Only If' does not allow.`,
			"Another row of this person has a value that 'Only If' does not allow.",
		]);
	});

	test.each([
		['emailSendAgreement', [true, false], 'true'],
		['Answer', ['Yes, later', 'Yes, never'], 'Yes, now, yes,later'],
		['Answer', ['Yes', 'es'], 'No, Yes'],
		['Code', [1, -2], '1'],
		['Country', ['PL', 'DE'], 'pl'],
		['GDPR basis', ['contract', 'none'], 'contract'],
		['Subscribed', ['pending', 'ask'], 'pending'],
		['Spam Complaints', ['withdrawn', 'open'], 'withdrawn'],
		['Opt-out reason', ['', 'moved'], '(empty)'],
	])('it decides on the column %j, and nothing is asked', async (header, cells, values) =>
		expect(await fates(leads(header, ...cells), { [header]: values })).toEqual([
			'added',
			'skipped',
		]),
	);

	test.each([
		['Status', 'Unsubscribed'],
		['Subscribed', 'no'],
		['Result', 'spamtrap'],
	])('it does not override the opt-out %s: %s', async (header, value) =>
		expect(await fates(leads(header, value), { [header]: value })).toEqual(['skipped']),
	);

	test('all conditions must be met, also with Include People Who Opted Out', async () => {
		const list = leads('Status', 'Bounced', 'Bounced', 'Lost').map((row, n) => ({
			...row,
			Tier: n === 1 ? 'B' : 'A',
		}));
		expect(await fates(list, { Status: 'Bounced', Tier: 'A' }, { includeOptedOut: true })).toEqual([
			'added',
			'skipped',
			'skipped',
		]);
	});

	test.each([
		[{ Teir: 'A' }, {}, 'no column "Teir". Its columns are "Email", "Tier"'],
		[{ '': 'A' }, {}, "'Only If: Column' has no value"],
		[{ Tier: ' , ' }, {}, "'Only If: Values' has no value"],
		[{ Tier: '(empty)' }, { ignoredColumns: 'Tier' }, "Take it out of 'Columns to Ignore'"],
	])('%j with %j is an error', async (conditions, options, text) => {
		const [{ error }] = await add(mode, leads('Tier', 'A'), conditions, options);
		expect([error, woodpecker.sent('POST')]).toEqual([expect.stringContaining(text), []]);
	});
});

test.each(['fields', 'autoMap'])(
	'%s reads a dragged path, and each value of a list',
	async (mode) => {
		const list = leads('properties', ...[['a'], ['a', 'b'], []].map((tier) => ({ tier })));
		expect(summary(await add(mode, list, { 'properties.tier': 'a' }))).toEqual([
			'added',
			'skipped',
			'skipped',
		]);
	},
);

describe.each(['fields', 'autoMap'])('in the mode %s, a path means that path', (mode) => {
	const nested = { marketing: { level: 'a' }, sales: { level: 'b' }, fields: { level: 'c' } };
	const list = [{ Email: 'ann@example.com', ...nested, level: 'd' }];

	test.each([
		['marketing.level', 'a'],
		["sales['level']", 'b'],
		['fields.level', 'c'],
		['level', 'd'],
	])('%s is %s', async (path, value) => {
		const others = ['a', 'b', 'c', 'd'].filter((one) => one !== value).join();
		expect(summary(await add(mode, list, { [path]: others }))).toEqual(['skipped']);
		expect(summary(await add(mode, list, { [path]: value }))).toEqual(['added']);
	});

	test('and no other stands in for it', async () => {
		const [{ error }] = await add(mode, list, { 'support.level': 'a, b, c, d' });
		expect(error).toMatch(/no column "support.level".*"sales.level"/);
	});
});

test('a formula that was never calculated is not an empty cell', async () =>
	expect(
		summary(await add('file', leads('Tier', { formula: 'Z1' }, ''), { Tier: '(empty)' })),
	).toEqual(['skipped', 'added']));

test('an empty row is still passed over', async () =>
	expect(
		summary(await add('autoMap', [...leads('Tier', 'A'), { Email: '', Tier: '' }], { Tier: 'A' })),
	).toEqual(['added']));

describe('no edit drops a condition', () => {
	const { description } = new Woodpecker();
	const saved = (parameters) =>
		NodeHelpers.getNodeParameters(
			description.properties,
			parameters,
			false,
			false,
			{ typeVersion: [description.version].flat().at(-1) },
			description,
		);
	const options = { onlyIf: onlyIf({ Tier: 'A' }) };

	test.each(['addToCampaign', 'upsert'])(
		'%s keeps and applies it in every mode',
		async (operation) => {
			for (const mode of Object.values(MODES))
				expect(saved({ ...ADD, operation, ...mode, options }).options).toEqual(options);
			const { rows } = await run(
				{ ...ADD, operation, ...MODES.fields, options },
				leads('Tier', 'B'),
			);
			expect(summary(rows)).toEqual(['skipped']);
		},
	);

	test.each(['={{ $json.rules }}', { condition: '={{ $json.rules }}' }])(
		'the expression %j is kept, and refused',
		async (whole) => {
			const parameters = saved({ ...ADD, ...MODES.autoMap, options: { onlyIf: whole } });
			const { rows } = await run(parameters, leads('Tier', 'B'), CONTINUE);
			expect(summary(rows)).toEqual(["'Only If' cannot be filled by one expression"]);
		},
	);
});

test("the note counts its column as used, and a dry run does not count a data table's own", async () => {
	const row = {
		id: 1,
		createdAt: '2026-01-05',
		updatedAt: '2026-01-05',
		...leads('Tier', 'Gold')[0],
	};
	const parameters = {
		...ADD,
		...MODES.autoMap,
		dryRun: true,
		options: { onlyIf: onlyIf({ Tier: 'Gold' }) },
	};
	const { hints } = await run(parameters, [row]);
	expect(hints.join()).toContain('Columns used: "Email", "Tier".');
	expect(hints.join().match(/enrolled, by \w+/g)).toEqual(['enrolled, by Tier']);
});

test('a column under Values enrols nobody', async () => {
	const list = leads('Tier', 'Asked to be removed');
	expect(summary(await add('autoMap', list, { Tier: '={{ $json.Tier }}' }))).toEqual(['skipped']);
});
