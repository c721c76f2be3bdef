import { withFiles } from '../../support/engine';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';
import { workbook } from '../../support/workbooks';

const { woodpecker, run } = useWoodpecker();
const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];
const Leads = [['Email'], [ANN], [BOB]];
const FILE = {
	resource: 'prospect',
	operation: 'addToCampaign',
	campaignId: byId(4101),
	inputMode: 'file',
};
const add = async (Unsubscribed, options = {}, shape?) => {
	const data = await workbook({ Unsubscribed, Leads }, shape);
	return await run({ ...FILE, options }, [withFiles({ data })], CONTINUE);
};
const sent = () =>
	woodpecker.sent('POST').flatMap(({ body }) => body.prospects.map(({ email }) => email));
const warnings = (hints) => hints.filter((hint) => hint.includes('not email addresses'));

test.each([
	['a table', [['Email'], [ANN]]],
	['a bare list', [[ANN]]],
	['a list under a title', [['People who left us'], [], ['', ANN.toUpperCase()]]],
	[
		'a table without an Email column',
		[
			['Who', 'When'],
			['Ann', `Ann <${ANN}>`],
		],
	],
	['several addresses in a cell', [[`x@example.com, '${ANN}'; y@example.com`]]],
	['a sentence', [[`Ann (mailto:${ANN}) asked on Monday.`]]],
	['an address above the header', [[ANN], ['Email'], ['x@example.com']]],
	[
		'an address in the wrong column',
		[
			['Email', 'Name'],
			['', ANN],
		],
	],
	[
		'a second address',
		[
			['Email', 'Personal Email'],
			['x@example.com', ANN],
		],
	],
	[
		'a second list beside the first',
		[
			['Email', '', 'Bounced'],
			['x@example.com', '', ANN],
		],
	],
	[
		"a table with a manager's address and a website",
		[
			['Email', 'Account Manager', 'Website'],
			[ANN, BOB, 'example.com'],
		],
	],
	[
		"a table with its owner's address",
		[
			['Email', 'Owner Email'],
			[ANN, BOB],
		],
	],
])('%s on a tab of opt-outs keeps its person out, and nobody else', async (_, tab) => {
	const { rows, hints } = await add(tab);
	expect([rows[0].reason, sent(), warnings(hints)]).toEqual([
		'The tab "Unsubscribed" lists this person.',
		[BOB],
		[],
	]);
});

test.each([
	['it is hidden', {}, (tab) => (tab.state = 'hidden')],
	['another is chosen', { sheetName: 'Leads' }, undefined],
	['all are read', { allSheets: true }, undefined],
	[
		'its row is hidden, and such rows are skipped',
		{ allSheets: true, hiddenRows: 'skip' },
		(tab) => (tab.getRow(2).hidden = true),
	],
])('the tab counts when %s', async (_, options, shape) => {
	const { hints } = await add([['Email'], [ANN]], options, shape);
	expect([sent(), hints.join()]).toEqual([[BOB], expect.not.stringContaining('Not read')]);
});

test.each([
	...[
		'Opt-outs',
		'Opt Outs',
		'Unsubs',
		'Unsubscribed contacts',
		'Unsubscribed 2026',
		'Unsubscribe List',
		'Suppression List',
		'DNC List',
		'Do Not Contact List',
		'Bounced Emails',
		'Unsubscribed & removed',
	].map((name) => [name, [BOB]]),
	...[
		'Not bounced',
		'Leads (unsubscribed removed)',
		'Bounces removed',
		'Opt-outs deleted',
		'Bouncers',
	].map((name) => [name, [ANN, BOB]]),
])('with Ann on the tab %j, %j are enrolled', async (name, enrolled) => {
	const data = await workbook({ Leads, [name]: [[ANN]] });
	await run(FILE, [withFiles({ data })]);
	expect(sent()).toEqual(enrolled);
});

test("it counts for another item's file, and for Create or Update", async () => {
	const files = [{ Leads }, { Leads: [['Email'], ['x@example.com']], Bounced: [[ANN]] }];
	const items = [];
	for (const tabs of files) items.push(withFiles({ data: await workbook(tabs) }));
	const { rows } = await run({ ...FILE, operation: 'upsert' }, items);
	expect(summary(rows)).toEqual(['skipped', 'saved', 'saved']);
});

test('entries that are no addresses are warned of', async () => {
	const { hints } = await add([['Email'], ['Acme Ltd'], ['example.com'], [`@example.org, ${ANN}`]]);
	expect([sent(), warnings(hints)]).toEqual([
		[BOB],
		[expect.stringContaining(': "Acme Ltd", "example.com", "@example.org".')],
	]);
});

test.each([{ error: '#REF!' }, { formula: 'Other!A1' }])(
	'the cell %j may stand for anyone, so nobody is enrolled',
	async (cell) => {
		const { rows } = await add([['Email'], [cell]]);
		expect([rows[0].error, sent()]).toEqual([expect.stringMatching(/Unsubscribed.*row 2/), []]);
	},
);

test('Include People Who Opted Out turns it off', async () => {
	await add([[ANN]], { includeOptedOut: true });
	expect(sent()).toEqual([ANN, BOB]);
});
