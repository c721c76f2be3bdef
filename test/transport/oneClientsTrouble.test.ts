import fc from 'fast-check';

import { IN_EXECUTION } from '../../nodes/Woodpecker/transport/retry';
import { CONTINUE, useMemory } from '../pure/inMemory';
import { company, guest, prospect, sampleAgency } from '../standIn/data';
import { after, timed } from '../standIn/virtualTime';

const { woodpecker, run } = useMemory();
const MINUTE = IN_EXECUTION.timeoutMs;

beforeEach(() => void jest.useFakeTimers({ now: 0, doNotFake: ['nextTick'] }));
afterEach(() => jest.useRealTimers());

const answering = (statusCode, body?) => async () => ({ statusCode, body, headers: {} });
const failing = (httpCode) => () => Promise.reject({ httpCode });
const FAULTS = {
	...Object.fromEntries([401, 403, 404, 429, 500].map((status) => [status, answering(status)])),
	suspended: answering(200, { message: 'This account is suspended' }),
	webPage: answering(200, '<html>Back soon</html>'),
	reset: failing('ECONNRESET'),
	hang: () => after(MINUTE).then(failing('ECONNABORTED')),
};

// So long that each address needs a look-up of its own.
const emailOf = (n) => `L${'ł'.repeat(220)}${n}@example.com`;
const people = (count) => Array.from({ length: count }, (_, n) => ({ email: emailOf(n) }));
const guestOf = (id, n) => guest(id * 100 + n, ['mailboxes'], emailOf(n));

function agency(clients, size) {
	const companies = Array.from({ length: clients }, (_, index) => ({
		...company(
			index + 1,
			`Client ${index + 1}`,
			people(size).map((_, n) => guestOf(index + 1, n)),
		),
		prospects: people(size).map((person, n) => prospect(n + 1, person)),
	}));
	return { ...sampleAgency(), companies };
}

const FROM_ROW = { email: '={{ $json.email }}' };
const allClients = (resource) => () => [
	{ resource, operation: 'getAll', account: 'allClients', returnAll: true },
	[{}],
];
const JOBS = {
	'Delete Everywhere': (size) => [
		{ resource: 'prospect', operation: 'deleteEverywhere', ...FROM_ROW },
		people(size),
	],
	'Revoke Everywhere': (size) => [{ operation: 'revokeEverywhere', ...FROM_ROW }, people(size)],
	"All Clients' prospects": allClients('prospect'),
	"All Clients' campaigns": allClients('campaign'),
	'Update Guest Permissions': () => [
		{ operation: 'updateGuestPermissions', options: { guestsPerRequest: 1 } },
		woodpecker.state.companies.flatMap(({ name, users }) =>
			users.map(({ email }) => ({ Client: name, Email: email, Permissions: 'none' })),
		),
	],
};

/** Runs a job on a fresh agency. `faultAt` gets each request's client and method. */
async function runJob(job, { clients, size, requestsAtOnce = 6 }, faultAt) {
	woodpecker.state = agency(clients, size);
	const [parameters, items] = JOBS[job](size);
	let faults = 0;
	async function httpRequestWithAuthentication(_, request) {
		const id = request.headers['x-company-id'] ?? /companies\/(\d+)/.exec(request.url)?.[1];
		const fault = id && faultAt(Number(id), request.method);
		if (fault) faults++;
		return await (fault ? fault() : woodpecker.answer(request));
	}
	const settings = {
		...CONTINUE,
		credential: { requestsAtOnce },
		evaluate: (item) => items[item].email,
		context: { helpers: { httpRequestWithAuthentication } },
	};
	let rows;
	const ms = await timed(async () => ({ rows } = await run(parameters, items, settings)));
	return { rows, faults, minutes: Math.round(ms / MINUTE), companies: woodpecker.state.companies };
}

function resultsBeside(troubled, { rows, companies }) {
	return {
		rows: rows
			.filter((row) => !row.error && (row.client_id ?? row.company_id) !== troubled)
			// The check of the first write moves on to the next client.
			.map((row) => ({ ...row, verified: undefined })),
		companies: companies.filter(({ id }) => id !== troubled),
	};
}

describe.each(Object.keys(JOBS))('%s', (job) => {
	test.each(Object.keys(FAULTS))("one client's %s changes no other's result", async (fault) => {
		const situations = fc.record({
			clients: fc.integer({ min: 3, max: 5 }),
			size: fc.integer({ min: 1, max: 4 }),
			requestsAtOnce: fc.constantFrom(1, 6),
			troubled: fc.integer({ min: 1, max: 3 }),
			onlyWrites: fc.boolean(),
			answersFirst: fc.nat(2),
		});
		const isKeptThere = async ({ troubled, onlyWrites, answersFirst, ...setting }) => {
			// To a guest write this answer is a yes, and a first write that does not show stops the run.
			if (fault === 'suspended' && /Revoke|Guest/.test(job))
				[onlyWrites, answersFirst] = [false, 0];
			const healthy = resultsBeside(troubled, await runJob(job, setting, () => undefined));
			const outcome = await runJob(job, setting, (id, method) => {
				const isHit = id === troubled && !(onlyWrites && method === 'GET');
				return isHit && answersFirst-- <= 0 && FAULTS[fault];
			});
			expect(healthy.rows.length).toBeGreaterThanOrEqual(setting.clients - 1);
			expect(resultsBeside(troubled, outcome)).toEqual(healthy);
		};
		const fromTheStart = { clients: 3, size: 4, requestsAtOnce: 6, troubled: 1, answersFirst: 0 };
		await fc.assert(fc.asyncProperty(situations, isKeptThere), {
			numRuns: 6,
			seed: 1,
			examples: [true, false].map((onlyWrites) => [{ ...fromTheStart, onlyWrites }]),
		});
	});
});

describe('giving up', () => {
	const deleting = (setting, faultAt) => runJob('Delete Everywhere', setting, faultAt);
	const deleted = ({ rows }) => rows.filter((row) => row.deleted).length;

	test.each([
		['hang', 4],
		[500, 2 * 4 + 18],
	])("a client's %s is given up after %i tries, and nobody else is", async (fault, tries) => {
		const setting = { clients: 3, size: 30, requestsAtOnce: 1 };
		const outcome = await deleting(setting, (id) => id === 1 && FAULTS[fault]);
		expect([outcome.faults, deleted(outcome)]).toEqual([tries, 60]);
	});

	test('time-outs that fall together count once', async () => {
		let requests = 0;
		const outcome = await deleting({ clients: 1, size: 6 }, () => requests++ < 6 && FAULTS.hang);
		expect([outcome.minutes, deleted(outcome)]).toEqual([1, 6]);
	});

	test('many clients that refuse the key stop no other', async () => {
		const outcome = await deleting({ clients: 25, size: 1 }, (id) => id < 25 && FAULTS[401]);
		expect(deleted(outcome)).toBe(1);
	});

	test.each([1, 6])(
		'a hang everywhere ends within five minutes (%i at once)',
		async (requestsAtOnce) => {
			const { minutes } = await deleting(
				{ clients: 30, size: 1, requestsAtOnce },
				() => FAULTS.hang,
			);
			expect(minutes).toBeLessThanOrEqual(5);
		},
	);
});
