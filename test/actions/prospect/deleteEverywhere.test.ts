import { prospect } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import { CONTINUE, pairing, skipWaits, useWoodpecker } from '../../support/scenario';
import { NODE_TYPE } from '../../support/workflows';

const { woodpecker, run } = useWoodpecker();
const FORGET = { resource: 'prospect', operation: 'deleteEverywhere', email: ' Lead1@example.com' };
const accounts = () => [woodpecker.state.own, ...woodpecker.state.companies];
const stored = () => accounts().map(({ prospects }) => prospects.map(({ id }) => id).join());
const email = 'lead1@example.com';

beforeEach(() => {
	skipWaits();
	const [own, first, second, deactivated] = accounts();
	own.prospects.push(prospect(1));
	first.prospects.push(prospect(2, { email }), prospect(3, { email: `x${email}` }));
	second.prospects.push(prospect(1, { email: 'other@example.com' }));
	deactivated.prospects.push(prospect(4, { email }));
});

test('deletes that exact address in every account, and gives a row for each', async () => {
	const { rows } = await run(FORGET);
	expect([rows, stored()]).toMatchObject([
		[
			{ client_name: null, client_id: null, id: 1, deleted: true },
			{ client_name: 'Example Client A', client_id: 501, id: 2, deleted: true },
			{ client_name: 'Example Former Client', client_id: 503, id: 4, deleted: true },
		],
		['', '3', '1', ''],
	]);
});

test('a dry run shows the same accounts, and deletes nobody', async () => {
	const { rows } = await run({ ...FORGET, dryRun: true });
	expect([rows, stored()]).toMatchObject([
		Array(3).fill({ deleted: false, status: 'would_delete' }),
		['1', '2,3', '1', '4'],
	]);
});

test.each([
	[{ dryRun: true }, true],
	[{ dryRun: true, email: 'nobody@example.com' }, true],
	[{ dryRun: true, blacklist: false }, false],
	[{}, false],
])('with %j, a note says that a real run blacklists: %s', async (setting, says) => {
	const { hints } = await run({ ...FORGET, ...setting });
	expect(
		/A real run also blacklists each address, even one that no account has/.test(hints.join()),
	).toBe(says);
});

test('someone who is nowhere gets one row and a warning, in the order of the items', async () => {
	const people = ['nobody@example.com', email, 'other@example.com'].map((one) => ({ email: one }));
	const { items, rows, hints } = await run({ ...FORGET, email: '={{ $json.email }}' }, people);
	expect([pairing(items), rows[0], hints]).toMatchObject([
		[0, 1, 1, 1, 2],
		{ email: 'nobody@example.com', deleted: false },
		[expect.stringContaining('"nobody@example.com"')],
	]);
});

test('a deletion that does not show is no deletion', async () => {
	woodpecker.fault({ on: /^DELETE/, reply: ok() });
	const { rows } = await run(FORGET, [{}], CONTINUE);
	expect(rows).toEqual(
		Array(3).fill({ error: expect.stringContaining('still has this prospect') }),
	);
	expect(rows[0].error).toContain("agency's own account");
});

test.each(['GET', 'DELETE'])(
	'it goes on past a client whose %s fails, and then names it',
	async (method) => {
		woodpecker.fault({
			on: new RegExp(`^${method} /v1/prospects`),
			client: 501,
			reply: { status: 403 },
		});
		const { error } = await run(FORGET);
		expect([error.description, stored()]).toEqual([
			expect.stringMatching(/"Example Client A".*2 prospects were already deleted/),
			['', '2,3', '1', ''],
		]);
	},
);

test('nobody is said to be nowhere while an account has not answered', async () => {
	woodpecker.fault({ on: /prospects/, client: 501, reply: { status: 403 } });
	const { rows } = await run({ ...FORGET, email: 'nobody@example.com' }, [{}], CONTINUE);
	expect(rows).toEqual([{ error: expect.stringContaining('"Example Client A"') }]);
});

test.each(['This account is suspended', 'No prospects can be shown until you pay'])(
	'the answer "%s" is quoted, and is no empty list',
	async (message) => {
		woodpecker.fault({ on: /prospects/, client: 501, reply: ok({ message }) });
		const { rows } = await run({ ...FORGET, email: 'nobody@example.com' }, [{}], CONTINUE);
		expect(rows).toEqual([{ error: expect.stringContaining(`It said: "${message}"`) }]);
	},
);

test("a client's 401 is not blamed on the key, even in a second try", async () => {
	woodpecker.fault({ client: 501, reply: { status: 401 } });
	const { error } = await run(FORGET, [{}], { retryOnFail: true, waitBetweenTries: 1 });
	expect([error.message, stored()]).toEqual([
		'Woodpecker refused access to this client [item 0]',
		['', '2,3', '1', ''],
	]);
});

describe('the blacklists', () => {
	const UNTOUCHED = ['1', '2,3', '1', '4'];
	const blacklists = () =>
		[woodpecker.state.agencyBlacklist, woodpecker.state.own.blacklist].map(({ emails }) =>
			emails.toSorted(),
		);

	test.each([email, 'nobody@example.com'])(
		'get %s from a node saved without the switch',
		async (one) => {
			const { rows } = await run({ ...FORGET, email: one.toUpperCase() }, [{}], { typeVersion: 1 });
			expect([blacklists(), rows[0].blacklisted]).toEqual([[[one], [one]], true]);
		},
	);

	test.each([{ dryRun: true }, { blacklist: false }])('get nobody with %j', async (setting) => {
		const { rows } = await run({ ...FORGET, ...setting });
		expect([blacklists(), rows]).toMatchObject([
			[[], []],
			Array(3).fill({ blacklisted: false, deleted: !setting.dryRun }),
		]);
	});

	test.each([
		[/^POST .v2.agency/, { status: 401 }, /change the agency-wide blacklist.*an admin's/],
		[/^POST .v2.agency/, { status: 403 }, /change the agency-wide blacklist.*an admin's/],
		[/^POST .v2.agency/, ok(), /did not blacklist.*agency-wide blacklist/],
		[/^POST .v2.blacklist/, { status: 500 }, /could not handle.*agency's own blacklist/],
	])('after %s is answered %j, nobody is deleted', async (on, reply, cause) => {
		woodpecker.fault({ on, reply });
		const { rows } = await run(FORGET, [{}], CONTINUE);
		expect([rows, stored()]).toEqual([[{ error: expect.stringMatching(cause) }], UNTOUCHED]);
		expect(rows[0].error).toContain('was not deleted anywhere');
	});

	test('a Read Only credential is named as the cause', async () => {
		const { error } = await run(FORGET, [{}], { credential: { readOnly: true } });
		expect([error.message, error.description, stored()]).toEqual([
			expect.stringContaining("'Read Only'"),
			expect.stringMatching(/turn off 'Read Only'.*was not deleted anywhere/),
			UNTOUCHED,
		]);
	});

	test('an address that they refuse keeps no other from being deleted', async () => {
		accounts()[2].prospects.push(prospect(5, { email: 'jo@example.invalid' }));
		const people = [{ email: 'jo@example.invalid' }, { email }];
		await run({ ...FORGET, email: '={{ $json.email }}' }, people);
		expect(stored()).toEqual(['', '3', '1,5', '']);
	});

	test('Retry On Fail deletes once the address is on both', async () => {
		woodpecker.fault({ on: /^POST .v2.blacklist/, reply: { status: 403 }, times: 1 });
		const { rows } = await run(FORGET, [{}], { retryOnFail: true, waitBetweenTries: 1 });
		expect([rows, blacklists()]).toMatchObject([
			Array(3).fill({ deleted: true }),
			[[email], [email]],
		]);
	});

	const SPELLINGS = ['jo+x@bücher.example', 'jo+x@xn--bcher-kva.example'];

	test.each(SPELLINGS)('%s is listed and deleted in both spellings', async (given) => {
		const emails = [...SPELLINGS, 'jo+x@bucher.example', 'mojo+x@bücher.example'];
		accounts()[2].prospects = emails.map((email, n) => prospect(n + 1, { email }));
		await run({ ...FORGET, email: given });
		expect([stored()[2], blacklists()]).toEqual(['3,4', [SPELLINGS, SPELLINGS]]);
	});
});

test('a bad address stops the run before anything is deleted', async () => {
	const { error } = await run({ ...FORGET, email: '={{ $json.email }}' }, [
		{ email },
		{ email: '%' },
	]);
	expect([!!error, woodpecker.log]).toEqual([true, []]);
});

test('an AI agent cannot use it', async () => {
	const { error } = await run(FORGET, [{}], { type: `${NODE_TYPE}Tool` });
	expect([error.message, woodpecker.log]).toEqual([expect.stringContaining('AI agent'), []]);
});
