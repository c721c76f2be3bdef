import { A } from '../actions/guest/sheet';
import { prospect } from '../standIn/data';
import { ok } from '../standIn/replies';
import { startWorkflow } from '../support/engine';
import { byEmail, byId, guestsAsJson, row, updateFromColumns } from '../support/parameters';
import {
	CONTINUE,
	ERROR_OUTPUT,
	pairing,
	skipWaits,
	summary,
	useWoodpecker,
} from '../support/scenario';
import { chain, to } from '../support/workflows';

const { woodpecker, run } = useWoodpecker();
const RETRY = { retryOnFail: true, waitBetweenTries: 1, maxTries: 3 };
const CONTINUING = { ...RETRY, ...CONTINUE };
const emails = (...names) => names.map((name) => ({ email: `${name}@example.com` }));
const add = {
	resource: 'prospect',
	operation: 'addToCampaign',
	campaignId: byId(4101),
	email: '={{ $json.email }}',
};
const writes = () => woodpecker.log.filter((line) => !line.startsWith('GET'));

beforeEach(() => void skipWaits());

test('deleted prospects stay deleted when another row is retried', async () => {
	woodpecker.state.own.prospects.push(prospect(1), prospect(2));
	const parameters = {
		resource: 'prospect',
		operation: 'delete',
		prospectId: byEmail('={{ $json.email }}'),
		deleteFrom: 'account',
	};
	const { rows, failed } = await run(parameters, emails('nobody', 'lead1', 'lead2'), {
		...RETRY,
		...ERROR_OUTPUT,
	});
	expect([rows.map(({ deleted }) => deleted), pairing(failed)]).toEqual([[true, true], [0]]);
	expect(
		woodpecker
			.sent('GET')
			.slice(1)
			.map(({ query }) => query.search),
	).toEqual(Array(2).fill('email=nobody@example.com'));
	expect(writes()).toHaveLength(1);
});

test('a new prospect stays `added`', async () => {
	const { rows } = await run(add, [{ email: 'a@mail.invalid' }, ...emails('new')], CONTINUING);
	expect(summary(rows)).toEqual(['Woodpecker refused this prospect', 'added']);
	expect(woodpecker.requests.map(({ body }) => body.prospects.length)).toEqual([2, 1, 1]);
});

test.each([1, 4])(
	'after %i lost answers, a new prospect is not `already_in_campaign`',
	async (times) => {
		woodpecker.fault({ times, applied: true, reply: 'reset' });
		expect(summary((await run(add, emails('new'), RETRY)).rows)).toEqual(['added_if_absent']);
	},
);

describe.each([
	['Stop', RETRY],
	['Continue', CONTINUING],
])('under %s', (_, settings) => {
	test('a retry sends only the rest, and a revocation keeps what was held', async () => {
		woodpecker.fault({ on: /^PUT.*502/, times: 1, reply: { status: 403 } });
		const input = [row(501, 7002, 'none'), row(502, 7005, 'none')];
		const parameters = updateFromColumns({ options: { verify: true } });
		const { rows } = await run(parameters, settings.onError ? input.toReversed() : input, settings);
		expect(rows).toMatchObject(
			Array(2).fill({ previous_permissions: ['mailboxes'], changed: true, verified: true }),
		);
		expect(
			writes()
				.map((line) => /\d{3}/.exec(line)[0])
				.sort(),
		).toEqual(['501', '502', '502']);
	});

	test.each([
		[{ resource: 'campaign', operation: 'run', campaignId: byId(4102) }],
		[{ resource: 'company', operation: 'create', name: 'New' }],
		[{ operation: 'invite', ...guestsAsJson({ name: 'New', email: 'new@example.com' }) }],
	])(
		'%j is not sent again after an unknown outcome, but is after a refusal',
		async (parameters) => {
			woodpecker.fault({ on: /^POST/, times: 1, reply: { status: 403 } });
			woodpecker.fault({ on: /^POST/, applied: true, reply: 'reset' });
			const { rows, error } = await run(parameters, [{}], settings);
			expect(error?.message ?? rows[0].error).toContain('outcome is unknown');
			expect(writes()).toHaveLength(2);
		},
	);
});

test('Run is sent once, and the last error counts it', async () => {
	const parameters = {
		resource: 'campaign',
		operation: 'run',
		campaignId: byId('={{ $json.id }}'),
	};
	const { error } = await run(parameters, [{ id: 4102 }, { id: 9 }], RETRY);
	expect(error.description).toContain('1 campaign was already started');
	expect(writes().filter((line) => line.includes('4102'))).toHaveLength(1);
});

test('a retried grant does not undo a later revocation', async () => {
	woodpecker.fault({ times: 1, reply: { status: 403 } });
	const { rows } = await run(
		updateFromColumns({ options: { trustIds: true } }),
		[row(501, 7002), row(501, 7002, 'none')],
		CONTINUING,
	);
	expect(summary(rows)).toEqual(['This row failed, and was not tried again', 'updated']);
	expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
});

test('a row that Verify disproves is sent again, and one that it could not read is not', async () => {
	woodpecker.fault({ on: /^PUT/, times: 1, reply: ok() });
	woodpecker.fault({ on: /^GET/, after: 2, times: 1, reply: { status: 403 } });
	const { rows } = await run(
		updateFromColumns({ options: { verify: true, trustIds: true } }),
		[row(501, 7001)],
		RETRY,
	);
	expect(rows).toMatchObject([{ verified: true }]);
	expect(woodpecker.requests.map(({ method }) => method)).toEqual([
		'PUT',
		'GET',
		'GET',
		'PUT',
		'GET',
		'GET',
	]);
});

test('nothing carries over to another run of the node, even with the same items', async () => {
	const workflow = chain({ parameters: add, ...RETRY });
	workflow.connections.Start.main[0].push(...to('Step 1'));
	const { data } = await startWorkflow(workflow, woodpecker.credential, emails('new'));
	expect(data.resultData.runData['Step 1'].map(({ data }) => data.main[0][0].json.status)).toEqual([
		'added',
		'already_in_campaign',
	]);
});

test.each([[[A, A, 501]], [[A, 501, A]]])(
	'a retry mails a person once who is named by %j',
	async (clients) => {
		woodpecker.fault({ on: /GET.*companies$/, times: 1, reply: { status: 403 } });
		const { rows } = await run(
			{ operation: 'invite', inputMode: 'autoMap' },
			clients.map((client, n) => ({
				[client === A ? 'Client Name' : 'Client ID']: client,
				Email: n ? 'new@example.com' : 'first@example.com',
				Name: 'New',
			})),
			CONTINUING,
		);
		expect([summary(rows), woodpecker.state.mails]).toEqual([
			Array(3).fill('invited'),
			['new@example.com', 'first@example.com'],
		]);
	},
);
