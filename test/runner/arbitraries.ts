import fc from 'fast-check';

export const fault = fc.record({
	after: fc.nat(10),
	times: fc.integer({ min: 1, max: 6 }),
	applied: fc.boolean(),
	reply: fc.constantFrom(
		'reset',
		...[400, 401, 403, 404, 429, 500, 503].map((status) => ({ status })),
	),
});

export const retrying = fc.constantFrom(
	{},
	{ retryOnFail: true, waitBetweenTries: 1, maxTries: 3 },
	{ retryOnFail: true, waitBetweenTries: 1, maxTries: 5 },
);
