// The real client and gate against a model of Woodpecker's queue, in virtual time.
import { Client } from '../../nodes/Woodpecker/transport/client';
import { IN_EXECUTION } from '../../nodes/Woodpecker/transport/retry';
import { Sharing } from '../../nodes/Woodpecker/transport/sharing';
import {
	after,
	DistantWoodpecker,
	droppedShare,
	mostOnTheirWay,
	randomNumbers,
	timed,
} from '../standIn/virtualTime';

// The rule was tuned on seed 1.
const SEED = Number(process.env.PACE_SEED ?? 2);

beforeEach(() => {
	jest.useFakeTimers({ doNotFake: ['nextTick'] });
	jest.spyOn(Math, 'random').mockImplementation(randomNumbers(SEED));
});
afterEach(() => jest.useRealTimers());

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const step = (request) => (count, serviceMs) => ({ count, serviceMs, request });
const reads = step({ method: 'GET', repeatable: true });
const writes = step({ method: 'PUT', repeatable: true });
const mails = step({ method: 'POST', repeatable: false, overlap: 'upToSix' });

/** One execution. It throws if a request is lost. Workers share nothing, as if their keys differed. */
async function execute(woodpecker, steps, { from = 'us', requestsAtOnce = 6 } = {}) {
	const context = {
		getCredentials: async () => ({ apiKey: from, baseUrl: 'http://127.0.0.1', requestsAtOnce }),
		helpers: {
			async httpRequestWithAuthentication(_, { method, qs }) {
				const { status } = await woodpecker.request(qs.serviceMs, { from, label: method });
				return { statusCode: status, headers: {}, body: '' };
			},
		},
	};
	const sharing = new Sharing();
	const client = new Client(context, IN_EXECUTION, undefined, sharing);
	try {
		for (const { count, serviceMs, request } of steps) {
			const send = (n) => client.send({ ...request, path: `/things/${n}`, query: { serviceMs } });
			await Promise.all(times(count, send));
		}
	} finally {
		sharing.leave();
	}
}

async function withWindowOfSix(woodpecker, steps) {
	for (const { count, serviceMs } of steps) {
		let left = count;
		const sendInTurn = async () => {
			// The gate, too, lets the event loop turn after an answer.
			while (left-- > 0) await woodpecker.request(serviceMs).then(() => after(1));
		};
		await Promise.all(times(6, sendInTurn));
	}
}

const random = randomNumbers(SEED);
const between = (least, most) => Math.round(least * (most / least) ** random());
const SETTINGS = [
	...[10, 40, 150, 300].flatMap((trip) => [5, 15, 60, 500].map((service) => [trip, service])),
	...times(24, () => [between(10, 300), between(5, 500)]),
].map(([roundTripMs, serviceMs], n) => ({ roundTripMs, serviceMs, seed: SEED * 1000 + n }));

const update = (serviceMs, clients = 50) => [
	reads(1, serviceMs),
	reads(clients, serviceMs),
	writes(clients, serviceMs),
];

/** Gives the settings for which `measure` is above `limit`. */
async function above(limit, measure) {
	const results = [];
	for (const setting of SETTINGS) results.push({ ...setting, value: await measure(setting) });
	return results.filter(({ value }) => !(value <= limit));
}

describe.each([
	['50 clients', update],
	['300 reads', (ms) => [reads(1, ms), reads(300, ms)]],
	['reads and then slower writes', (ms) => [reads(1, 5), reads(50, 5), writes(50, ms)]],
	['reads and then slower reads', (ms) => [reads(1, 10), reads(50, 10), reads(50, ms)]],
])('%s', (_, job) => {
	test('is no slower than a window of six', async () => {
		const slower = await above(1.02, async ({ roundTripMs, serviceMs, seed }) => {
			const time = (send) =>
				timed(() => send(new DistantWoodpecker(roundTripMs, seed), job(serviceMs)));
			return (await time(execute)) / (await time(withWindowOfSix));
		});
		expect(slower).toEqual([]);
	});

	test('has at most 2% of its requests dropped', async () => {
		const dropping = await above(0.02, async ({ roundTripMs, serviceMs, seed }) => {
			const woodpecker = new DistantWoodpecker(roundTripMs, seed);
			await timed(() => execute(woodpecker, job(serviceMs)));
			return droppedShare(woodpecker.requests);
		});
		expect(dropping).toEqual([]);
	});
});

describe.each([
	['eight small clients come first', (n) => (n < 8 ? 10 : 60), 10],
	['every tenth client is large', (n) => (n % 10 === 9 ? 300 : 20), 10],
	['one client is very large', (n) => (n === 20 ? 700 : 20), 10],
	['clients differ tenfold', (n) => 8 * 10 ** randomNumbers(SEED + n)(), 2],
])('when %s', (_, serviceMsOf, mostDropped) => {
	test.each([50, 200])(
		'%i reads are hardly slower than six at once, and few are dropped',
		async (count) => {
			const requests = [];
			for (const roundTripMs of [30, 60, 100, 150, 300]) {
				const [ours, six] = times(2, () => {
					const woodpecker = new DistantWoodpecker(roundTripMs, SEED * 1000 + roundTripMs);
					const request = woodpecker.request.bind(woodpecker);
					woodpecker.request = (_, rest) => request(serviceMsOf(woodpecker.requests.length), rest);
					return woodpecker;
				});
				const job = [reads(1, 0), reads(count, 0)];
				const ms = await timed(() => execute(ours, job));
				expect(ms / (await timed(() => withWindowOfSix(six, job)))).toBeLessThanOrEqual(1.05);
				requests.push(...ours.requests);
			}
			expect(droppedShare(requests) * count).toBeLessThanOrEqual(mostDropped);
		},
	);
});

describe('beside others, nothing is lost and at most 10% of either side is dropped', () => {
	const worseSide = ({ requests }) =>
		Math.max(
			...['us', 'other'].map((side) => droppedShare(requests.filter(({ from }) => from === side))),
		);

	test("a program that uses a third of the account's time", async () => {
		const dropping = await above(0.1, async ({ roundTripMs, serviceMs, seed }) => {
			const woodpecker = new DistantWoodpecker(roundTripMs, seed);
			await timed(async () => {
				const other = () => woodpecker.request(serviceMs, { from: 'other' });
				const timer = setInterval(other, 3 * serviceMs);
				await execute(woodpecker, update(serviceMs, 100)).finally(() => clearInterval(timer));
			});
			return worseSide(woodpecker);
		});
		expect(dropping).toEqual([]);
	});

	test.each([0, 1000])('a second worker that starts %i ms later', async (laterMs) => {
		const dropping = await above(0.1, async ({ roundTripMs, serviceMs, seed }) => {
			const woodpecker = new DistantWoodpecker(roundTripMs, seed);
			const work = (from) => execute(woodpecker, update(serviceMs, 100), { from });
			await timed(() => Promise.all([work('us'), after(laterMs).then(() => work('other'))]));
			return worseSide(woodpecker);
		});
		expect(dropping).toEqual([]);
	});
});

describe('executions on one key', () => {
	const LARGE = [reads(1, 20), reads(400, 20)];
	const beside = (woodpecker, work) =>
		timed(() => Promise.all([execute(woodpecker, LARGE), after(1500).then(work)]));

	test('a small one takes at most twice its time alone beside a large one', async () => {
		const small = [reads(1, 20), reads(1, 20), writes(1, 20), reads(1, 20)];
		const alone = await timed(() => execute(new DistantWoodpecker(100, SEED), small));
		const woodpecker = new DistantWoodpecker(100, SEED);
		let took;
		await beside(woodpecker, async () => {
			const began = Date.now();
			await execute(woodpecker, small);
			took = Date.now() - began;
		});
		expect(took).toBeLessThanOrEqual(2 * alone);
		expect(mostOnTheirWay(woodpecker.requests)).toBeGreaterThan(12);
	});

	test('six of them share one pace', async () => {
		const dropping = await above(0.02, async ({ roundTripMs, serviceMs, seed }) => {
			const woodpecker = new DistantWoodpecker(roundTripMs, seed);
			const work = (n) => after(n * 400).then(() => execute(woodpecker, update(serviceMs, 30)));
			await timed(() => Promise.all(times(6, work)));
			return droppedShare(woodpecker.requests);
		});
		expect(dropping).toEqual([]);
	});

	test('at most six requests are on their way with one that mails, and it meets no 429', async () => {
		const woodpecker = new DistantWoodpecker(100, SEED);
		await beside(woodpecker, () => execute(woodpecker, [mails(30, 400)]));
		const sent = woodpecker.requests.filter(({ label }) => label === 'POST');
		expect([sent.length, mostOnTheirWay(sent), droppedShare(sent)]).toEqual([30, 6, 0]);
		expect(mostOnTheirWay(woodpecker.requests)).toBeGreaterThan(12);
	});
});

test.each([
	[1, 1],
	[2, 2],
	[5, 5],
	[6, 32],
])(
	'with Requests at Once %i, two executions have %i on their way',
	async (requestsAtOnce, most) => {
		const woodpecker = new DistantWoodpecker(300);
		const work = () => execute(woodpecker, [reads(100, 5)], { requestsAtOnce });
		await timed(() => Promise.all([work(), work()]));
		expect(mostOnTheirWay(woodpecker.requests)).toBe(most);
	},
);

test('when Woodpecker slows down within a step, the pace follows', async () => {
	const woodpecker = new DistantWoodpecker(100, SEED);
	const request = woodpecker.request.bind(woodpecker);
	woodpecker.request = (ms, rest) => request(woodpecker.requests.length < 100 ? ms : 45, rest);
	await timed(() => execute(woodpecker, [reads(500, 15)]));
	expect(droppedShare(woodpecker.requests)).toBeLessThanOrEqual(0.04);
});

test("slow requests do not outlast the queue's 15 s", async () => {
	const woodpecker = new DistantWoodpecker(100, SEED);
	await timed(() => execute(woodpecker, [reads(30, 4000)]));
	expect(droppedShare(woodpecker.requests)).toBe(0);
});

test('a write that may not overlap goes alone', async () => {
	const woodpecker = new DistantWoodpecker(100);
	await timed(() => execute(woodpecker, [step({ method: 'POST', repeatable: false })(10, 20)]));
	expect(mostOnTheirWay(woodpecker.requests)).toBe(1);
});
