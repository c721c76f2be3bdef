import { inspect } from 'node:util';

import { IN_EXECUTION } from '../../nodes/Woodpecker/transport/retry';
import { Sharing } from '../../nodes/Woodpecker/transport/sharing';
import { Woodpecker } from '../../nodes/Woodpecker/Woodpecker.node.ts';
import { AGENCY_KEY, CLIENT_KEY, generatedCompanies } from '../standIn/data';
import { v1Error, v2Error } from '../standIn/replies';
import { StandIn } from '../standIn/server';
import { startWorkflow } from '../support/engine';
import { row, updateFromColumns } from '../support/parameters';
import { CONTINUE, skipWaits, summary, useWoodpecker } from '../support/scenario';
import { chain, NODE_TYPE } from '../support/workflows';

const { woodpecker, run } = useWoodpecker();
const update = (settings = {}) => run(updateFromColumns(), [row(501, 7001)], settings);

function oneRowPerCompany(count) {
	woodpecker.state.companies = generatedCompanies(count, 1);
	return woodpecker.state.companies.map(({ id, users }) => row(id, users[0].id));
}

describe('wording', () => {
	beforeEach(() => void skipWaits());

	test.each([
		[400, 'refused the request as invalid', 'Check the values'],
		[401, 'did not accept the API key', "agency's main account"],
		[403, 'does not let this API key', "agency's main account and the Agency add-on"],
		[404, 'could not find', 'Check the IDs'],
		[429, 'stayed too busy', 'fewer workflows'],
		[500, 'could not handle', 'Try again later'],
	])('%i says what happened and what to do', async (status, message, cure) => {
		woodpecker.fault({ reply: v2Error(status, 'updatePermissions said no') });
		const { error } = await update();
		expect(error).toMatchObject({ name: 'NodeApiError', httpCode: String(status) });
		expect(error.message).toContain(message);
		expect(error.description).toContain('updatePermissions said no');
		expect(error.description).toContain(cure);
	});

	test.each([401, 403, 404])(
		"a client's key, answered with %i, points to the main account",
		async (status) => {
			woodpecker.behaviour.clientKey = status;
			const { error } = await update({ credential: { apiKey: CLIENT_KEY } });
			expect(error.description).toContain("agency's main account");
		},
	);

	test.each([
		[undefined],
		['<html><h1>Bad Gateway</h1></html>'],
		['{"cut'],
		[[1]],
		[{ detail: {} }],
	])('the error body %j does not crash it', async (body) => {
		woodpecker.fault({ reply: { status: 502, body } });
		const { error } = await update();
		expect(error.message).toBe('Woodpecker could not handle the request [item 0]');
		expect(error.description).not.toMatch(/html|object/);
	});

	test.each([
		[{ status: 200, body: '<!doctype html><title>Sign in</title>' }, 'A web page answered'],
		[v1Error(200, 'E_UNKNOWN', 'no'), 'refused the request'],
	])('a 200 that is not a success fails', async (reply, message) => {
		woodpecker.fault({ reply });
		expect((await update()).error.message).toContain(message);
	});

	test('a base URL without /rest is blamed, not the IDs', async () => {
		const credential = { baseUrl: woodpecker.credential.baseUrl.replace('/rest', '') };
		expect((await update({ credential })).error.message).toContain("'Base URL'");
	});

	test('outside text is escaped once for the editor, and left as it is in data', async () => {
		woodpecker.fault({ reply: v2Error(400, '<img src=x> & more') });
		expect((await update()).error.description).toContain('&lt;img src=x&gt; &amp; more');
		expect((await update(CONTINUE)).rows[0].error).toContain('<img src=x> & more');
	});

	test('an AI agent, which sees only the message, gets the cure in it', async () => {
		const items = [row(501, 7001, 'managePermissions')];
		const { error } = await run(updateFromColumns(), items, { type: `${NODE_TYPE}Tool` });
		expect(error.message).toMatch(/"managePermissions". Valid permissions: mailboxes/);
	});
});

describe('retries', () => {
	test.each([
		['429', v2Error(429, 'busy')],
		['409 E_TOO_MANY_REQUESTS', v1Error(409, 'E_TOO_MANY_REQUESTS', 'busy')],
	])('%s is retried with growing, jittered waits', async (_, reply) => {
		const waits = skipWaits();
		woodpecker.fault({ reply, times: 12 });
		expect(summary((await update()).rows)).toEqual(['updated']);
		expect(waits[0]).toBeLessThanOrEqual(250);
		expect(new Set(waits.slice(5)).size).toBe(7);
		expect(waits.slice(5).filter((ms) => ms < 4000 || ms > 8000)).toEqual([]);
	});

	test.each([
		['seconds', () => '20', 20_000, 20_250],
		['a date', () => new Date(Date.now() + 50_000).toUTCString(), 30_000, 50_250],
		['more than the cap', () => '86400', 60_000, 60_000],
		['nonsense', () => 'soon', 125, 250],
	])('Retry-After in %s', async (_, header, least, most) => {
		const waits = skipWaits();
		woodpecker.fault({ reply: { status: 429, headers: { 'retry-after': header() } }, times: 1 });
		await update();
		expect(waits[0]).toBeGreaterThanOrEqual(least);
		expect(waits[0]).toBeLessThanOrEqual(most);
	});

	test('waiting for a busy service ends after five minutes', async () => {
		const waits = skipWaits();
		woodpecker.fault({ reply: { status: 429 } });
		await update();
		expect(waits.reduce((sum, ms) => sum + ms) / 60_000).toBeCloseTo(5, 0);
	});

	test('a 5xx, a reset and a timeout are retried', async () => {
		skipWaits();
		expect(IN_EXECUTION.timeoutMs).toBeGreaterThan(15_000);
		jest.replaceProperty(IN_EXECUTION, 'timeoutMs', 1000);
		for (const reply of [{ status: 503 }, 'reset', 'hang'])
			woodpecker.fault({ on: /^PUT/, reply, times: 1 });
		expect(summary((await update()).rows)).toEqual(['updated']);
		expect(woodpecker.sent('PUT')).toHaveLength(4);
	});

	test('a lost answer is not reported as success, nor as no change', async () => {
		skipWaits();
		woodpecker.fault({ on: /^PUT/, reply: 'reset', applied: true });
		expect((await update()).error.description).toContain('may or may not have been made');
	});

	test('a service that is not listening is named as such', async () => {
		skipWaits();
		const gone = await new StandIn().start();
		const { credential } = gone;
		await gone.stop();
		const { error } = await update({ credential });
		expect(error.message).toContain('could not be reached');
		expect(error.description).not.toContain('may or may not');
	});

	test.each([undefined, '1'])(
		'20 executions that share no memory, as in queue mode, finish (Retry-After %s)',
		async (retryAfter) => {
			woodpecker.state.companies = generatedCompanies(3, 20);
			woodpecker.behaviour.retryAfter = retryAfter;
			woodpecker.latencyMs = 40;
			const rowsOf = (n) => woodpecker.state.companies.map(({ id, users }) => row(id, users[n].id));
			jest.spyOn(Sharing.prototype, 'join').mockReturnValue();
			const runs = await Promise.all(
				Array.from({ length: 20 }, (_, n) => run(updateFromColumns(), rowsOf(n))),
			);
			expect(summary(runs.flatMap(({ rows }) => rows))).toEqual(Array(60).fill('updated'));
			expect(woodpecker.guestsWithAccess).toBe(60);
			expect(woodpecker.requests.some(({ status }) => status === 429)).toBe(true);
		},
	);
});

describe('giving up', () => {
	const NOT_SENT = 'The request was not sent';

	test('after a 401 nothing more is sent', async () => {
		const settings = { ...CONTINUE, credential: { apiKey: 'wrong' } };
		const { rows } = await run(updateFromColumns(), oneRowPerCompany(3), settings);
		expect(summary(rows)).toEqual(['Woodpecker did not accept the API key', NOT_SENT, NOT_SENT]);
		expect(woodpecker.requests).toHaveLength(1);
	});

	test.each([{ status: 500 }, 'reset'])(
		'two companies that answer %j stop no other',
		async (reply) => {
			skipWaits();
			woodpecker.fault({ on: /companies\/[23]\//, reply });
			const { rows } = await run(updateFromColumns(), oneRowPerCompany(40), CONTINUE);
			expect([rows.filter(({ error }) => error).length, woodpecker.guestsWithAccess]).toEqual([
				2, 38,
			]);
		},
	);

	test('a broken company with many requests stops no other', async () => {
		skipWaits();
		woodpecker.fault({ on: /companies\/9\//, reply: { status: 500 } });
		const input = [...Array.from({ length: 30 }, (_, n) => row(9, n + 1)), row(501, 7001)];
		const settings = { ...CONTINUE, credential: { requestsAtOnce: 1 } };
		const { rows } = await run(
			updateFromColumns({ options: { guestsPerRequest: 1, trustIds: true } }),
			input,
			settings,
		);
		expect(summary(rows).slice(-2)).toEqual([NOT_SENT, 'updated']);
	});

	test('an outage ends early', async () => {
		skipWaits();
		woodpecker.fault({ on: /^PUT/, reply: { status: 503 } });
		const { rows } = await run(updateFromColumns(), oneRowPerCompany(40), CONTINUE);
		expect(summary(rows).slice(20)).toEqual(Array(20).fill(NOT_SENT));
		expect(woodpecker.sent('PUT').length).toBeLessThanOrEqual(60);
	});

	test('a success between two outages keeps it going', async () => {
		skipWaits();
		woodpecker.fault({ on: /companies\/[13]\//, reply: { status: 500 } });
		const { rows } = await run(updateFromColumns(), oneRowPerCompany(4), CONTINUE);
		expect(rows.map(({ status }) => status)).toEqual([undefined, 'updated', undefined, 'updated']);
	});

	test.each([
		['waiting', { status: 429, headers: { 'retry-after': '60' } }],
		['sending', 'hang'],
	])(
		'cancelling while %s ends the node',
		async (_, reply) => {
			woodpecker.fault({ reply });
			const execute = jest.spyOn(Woodpecker.prototype, 'execute');
			const workflow = chain({ parameters: updateFromColumns(), ...CONTINUE });
			const execution = startWorkflow(workflow, woodpecker.credential, oneRowPerCompany(3));
			while (!woodpecker.requests.length) await new Promise((resolve) => setTimeout(resolve, 100));
			execution.cancel();
			await expect(execute.mock.results[0].value).rejects.toThrow('canceled');
			expect((await execution).status).toBe('canceled');
			expect(woodpecker.requests).toHaveLength(1);
		},
		30_000,
	);
});

describe('the key', () => {
	test.each([
		['an echo of it', v2Error(400, `${'x'.repeat(490)}${AGENCY_KEY} and ${AGENCY_KEY}`)],
		['a reset', 'reset'],
		['a 401', v2Error(401, `Invalid api key ${AGENCY_KEY}`)],
	])('is in no stored data after %s', async (_, reply) => {
		skipWaits();
		const stored = [];
		for (const on of [/^PUT/, /^GET/]) {
			woodpecker.fault({ on, reply });
			stored.push(await update(), await update(CONTINUE));
		}

		const text = inspect(stored, { depth: null, showHidden: true, maxStringLength: null });
		expect(text).toMatch(/guests\/permissions[^]*501\/users/);
		expect(text).not.toContain(AGENCY_KEY.slice(0, 8));
	});

	test.each([301, 302, 307, 308])('does not follow a %i', async (status) => {
		const elsewhere = await new StandIn().start();
		woodpecker.fault({ reply: { status, headers: { location: elsewhere.credential.baseUrl } } });
		const { error } = await update();
		await elsewhere.stop();
		expect(error.message).toContain('redirect');
		expect(elsewhere.requests).toEqual([]);
	});
});
