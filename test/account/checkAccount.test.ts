import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';

import { AGENCY_KEY, prospect } from '../standIn/data';
import { ok, v2Error } from '../standIn/replies';
import { skipWaits, useWoodpecker } from '../support/scenario';
import { checkAccount, documentedAssumptions } from './checkAccount';
import { TRIAL_IDS } from './guestTrial';
import { readChecks } from './readChecks';

const { woodpecker } = useWoodpecker();
const trialOf = (id) => ['--company', '501', '--guest', `Guest${id}@example.com`];
const environment = () => ({
	WOODPECKER_API_KEY: AGENCY_KEY,
	WOODPECKER_BASE_URL: woodpecker.credential.baseUrl,
});
const held = () => [7001, 7002, 7003].map((id) => woodpecker.permissionsOf(501, id));
const AS_BEFORE = [[], ['mailboxes'], []];

async function check(args = [], env = {}) {
	const lines = [];
	const print = (line) => lines.push(line);
	const code = await checkAccount({
		env: { ...environment(), ...env },
		args,
		print,
		signal: new AbortController().signal,
		pauseMs: 1,
	});
	const output = lines.join('\n');
	expect(output).not.toMatch(/exampleAgencyKey|@|Example|Guest \d+ \(|Spring|127\.0/);
	const marked = (verdict) =>
		[...output.matchAll(new RegExp(`^${verdict} +([\\w-]+):`, 'gm'))].map(([, id]) => id);
	return {
		code,
		output,
		confirmed: marked('confirmed'),
		contradicted: marked('contradicted'),
		unchecked: marked('not checked'),
	};
}

beforeEach(() => {
	skipWaits();
	woodpecker.state.own.prospects.push(
		prospect(1, { email: 'Lead1@example.com', campaigns: { 4101: 'ACTIVE' } }),
	);
});

test.each([
	[[], { WOODPECKER_API_KEY: ' ' }],
	[['--company', '501'], {}],
	[['name@example.com'], {}],
])('%j with %j explains itself and sends nothing', async (args, env) => {
	expect(await check(args, env)).toMatchObject({
		code: 2,
		output: expect.stringContaining('WOODPECKER_API_KEY'),
	});
	expect(woodpecker.requests).toEqual([]);
});

test('a wrong key is tried once, and an unknown guest changes nothing', async () => {
	expect(await check([], { WOODPECKER_API_KEY: 'wrong' })).toMatchObject({
		code: 2,
		output: expect.stringContaining('(401)'),
	});
	expect(woodpecker.requests).toHaveLength(1);
	expect((await check(trialOf(1))).code).toBe(2);
	expect(woodpecker.sent('PUT')).toEqual([]);
});

test('by default it only reads, and has a line for every assumption', async () => {
	const { code, output, confirmed, unchecked } = await check();
	expect([code, confirmed.toSorted()]).toEqual([0, Object.keys(readChecks).sort()]);
	expect(confirmed.length + unchecked.length).toBe(documentedAssumptions().length);
	expect(output).toContain(
		`${confirmed.length} confirmed, 0 contradicted, ${unchecked.length} not`,
	);
	expect(output).toMatch(/Round trip: \d+ ms/);
	expect(woodpecker.sent('GET')).toEqual(woodpecker.requests);
});

test.each([7001, 7003])(
	'a trial with guest %i confirms four more, and writes only for them',
	async (id) => {
		woodpecker.company(501).users.at(-1).guest_permissions = ['mailboxes'];
		const before = structuredClone(woodpecker.state);
		const { code, output, confirmed } = await check(trialOf(id));
		expect([code, confirmed]).toEqual([0, expect.arrayContaining(TRIAL_IDS)]);
		expect(output).toMatch(/^Guest \d+ of company 501 holds/);
		expect(woodpecker.state).toEqual(before);
		const writes = woodpecker.requests.filter(({ method }) => method !== 'GET');
		expect(writes.map(({ body }) => body.guests.map((guest) => guest.id))).toEqual([
			[id],
			[id],
			[id],
		]);
	},
);

test.each([
	['guest-id', { takesUserId: false }],
	['guest-id', { takesUserId: false, unknownGuest: 200 }],
	['others-untouched', { clearsOthers: true }],
	['shows-at-once', { staleReads: 2 }],
	['unknown-company', { unknownCompany: 200 }],
	['deliverability-totals', { pageTotals: false }],
	['nothing-found', { nothingFound: 404 }],
	['campaign-rows', { campaignIdInRows: false }],
	['email-case', { emailSearchIgnoresCase: false }],
	['status-filter', { filtersByCampaignStatus: false }],
	['statistics', { statisticsAsReported: false }],
	['reconnect', { reconnectFlag: false }],
	['inbox-shape', { inboxAsReported: false }],
	['inbox-filters', { outOfCampaignValue: 'true' }],
	['no-tasks', { noTasks: { content: [{ task: {} }] } }],
])('%s is contradicted by %j, and all is restored', async (id, switches) => {
	Object.assign(woodpecker.behaviour, switches);
	expect(await check(trialOf(7001))).toMatchObject({
		code: 1,
		contradicted: [id],
		output: expect.stringContaining(`Contradicted: ${id}.`),
	});
	expect(held()).toEqual(AS_BEFORE);
});

test.each([
	[{}, []],
	[{ repeatsTags: true, inactiveCode: undefined }, ['inactive-refused', 'tag-twice']],
])('--outreach with %j contradicts %j, and leaves nothing behind', async (behaviour, expected) => {
	Object.assign(woodpecker.behaviour, behaviour);
	const { own } = woodpecker.state;
	own.prospects.push(prospect(2, { status: 'BLACKLIST' }));
	const { output, confirmed, contradicted } = await check(['--outreach']);
	const tried = ['inactive-refused', 'tag-twice'];
	expect([contradicted, tried.filter((id) => !confirmed.includes(id))]).toEqual([
		expected,
		expected,
	]);
	expect([own.prospects.length, own.campaigns.length, output]).toEqual([
		2,
		2,
		expect.stringContaining('stored as it was sent'),
	]);
	expect(woodpecker.log.filter((line) => line.endsWith('/run'))).toEqual([]);
});

test('--report orders one, and a shorter reach contradicts it', async () => {
	expect((await check(['--report'])).confirmed).toContain('report-range');
	woodpecker.behaviour.reportDaysBack = 28;
	expect((await check(['--report'])).contradicted).toEqual(['report-range']);
});

test('an unknown field of a version, and an unreadable list, are contradicted', async () => {
	woodpecker.state.own.campaigns[0].steps[0].body.versions[0].weight = 1;
	woodpecker.fault({ on: /linkedin/, reply: ok([]) });
	expect((await check()).contradicted).toEqual(['campaign-steps', 'plain-reads']);
});

test('an unknown permission is contradicted, and is restored too', async () => {
	woodpecker.behaviour.unknownPermission = 200;
	woodpecker.company(501).users[1].guest_permissions = ['reports'];
	expect((await check(trialOf(7001))).contradicted).toEqual(['only-mailboxes']);
	expect(woodpecker.permissionsOf(501, 7001)).toEqual(['reports']);
});

test('a grant that cannot be taken back is said outright', async () => {
	woodpecker.behaviour.addsPermissions = true;
	expect(await check(trialOf(7001))).toMatchObject({
		code: 1,
		contradicted: ['empty-clears'],
		output: expect.stringContaining('NOT RESTORED: check guest 7001'),
	});
});

test('a failure midway is restored, and contradicts nothing', async () => {
	woodpecker.fault({
		on: /^PUT/,
		times: 4,
		applied: true,
		reply: v2Error(500, 'Guest guest7001@example.com'),
	});
	expect(await check(trialOf(7001))).toMatchObject({
		contradicted: [],
		unchecked: expect.arrayContaining(TRIAL_IDS),
	});
	expect(held()).toEqual(AS_BEFORE);
});

test('Ctrl-C after the grant restores', async () => {
	const [, ...command] = JSON.parse(readFileSync('package.json', 'utf8')).scripts[
		'check:account'
	].split(' ');
	const child = spawn(process.execPath, [...command, ...trialOf(7001)], {
		env: { ...process.env, ...environment() },
	});
	const output = text(child.stdout);
	woodpecker.travelMs = ({ method, status }) => {
		if (method !== 'PUT' || status) return 0;
		child.kill('SIGINT');
		return 200;
	};
	const [code] = await once(child, 'exit');
	expect([code, held(), woodpecker.sent('PUT').length]).toEqual([130, AS_BEFORE, 2]);
	expect(await output).toContain('Every guest holds what they held before');
});
