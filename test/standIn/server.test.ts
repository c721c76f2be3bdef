import { useWoodpecker } from '../support/scenario';

const { woodpecker } = useWoodpecker();

async function statusesOf(count) {
	const { baseUrl, apiKey } = woodpecker.credential;
	const get = () => fetch(`${baseUrl}/v2/agency/companies`, { headers: { 'x-api-key': apiKey } });
	return (await Promise.all(Array.from({ length: count }, get))).map(({ status }) => status).sort();
}

test('one request runs, six wait and the rest are dropped', async () => {
	woodpecker.latencyMs = 500;
	expect(await statusesOf(10)).toEqual([...Array(7).fill(200), 429, 429, 429]);
});

test('a request that waits too long is dropped', async () => {
	woodpecker.latencyMs = 1000;
	jest.replaceProperty(woodpecker.gate, 'longestWaitMs', 50);
	expect(await statusesOf(2)).toEqual([200, 429]);
});
