import fc from 'fast-check';

import { fault, retrying } from '../../runner/arbitraries';
import { byId } from '../../support/parameters';
import { CONTINUE } from '../../support/scenario';
import { useCampaigns } from './editing';

const { woodpecker, edit } = useCampaigns();
const IDS = [4101, 4102];

// Woodpecker does not carry out what it refuses. A bare 200 is an edit that it ignores.
const anyFault = fc.oneof(
	fault.map((one) => ({ ...one, applied: one.applied && !(one.reply.status < 500) })),
	fc.record({
		on: fc.constantFrom(/^PATCH/, /steps$/, /run$/),
		times: fc.integer({ min: 1, max: 2 }),
		reply: fc.constantFrom({ status: 200 }, { status: 409 }),
	}),
	fc.record({ after: fc.nat(14), reply: fc.constant({ status: 503 }) }),
);
const scenario = fc.record({
	input: fc.array(fc.record({ id: fc.constantFrom(...IDS), text: fc.constantFrom(...'ABC') }), {
		minLength: 1,
		maxLength: 6,
	}),
	statuses: fc.array(fc.constantFrom('RUNNING', 'RUNNING', 'PAUSED', 'DRAFT'), {
		minLength: 2,
		maxLength: 2,
	}),
	resume: fc.boolean(),
	faults: fc.array(anyFault, { maxLength: 2 }),
	onError: fc.constantFrom({}, CONTINUE),
	retry: retrying,
});

/** What each operation sends, and what its rows leave behind when they are sent one by one. */
const OPERATIONS = {
	addStep: {
		parameters: { message: '={{ $json.text }}' },
		shown: ({ steps }) => steps.slice(2).map(({ body }) => body.versions[0].message),
		model: (texts) => [...new Set(texts)],
	},
	update: {
		parameters: { updateFields: { name: '=Campaign {{ $json.id }} {{ $json.text }}' } },
		shown: ({ name }) => name.split(' ').slice(2),
		model: (texts) => texts.slice(-1),
	},
};

test.each(Object.keys(OPERATIONS))('%s tells the truth under any faults', async (operation) => {
	const { parameters, shown, model } = OPERATIONS[operation];
	const seen = { green: 0, stopped: 0 };
	const property = fc.asyncProperty(scenario, async (given) => {
		const { input, statuses, resume, faults, onError, retry } = given;
		woodpecker.reset();
		const { campaigns } = woodpecker.state.own;
		campaigns.forEach((one, n) =>
			Object.assign(one, { name: `Campaign ${one.id}`, status: statuses[n] }),
		);
		faults.forEach((one) => woodpecker.fault(one));
		const options = { makeEditable: true, resume };
		const { rows, error, hints } = await edit(
			operation,
			{ ...parameters, campaignId: byId('={{ $json.id }}'), options },
			input,
			{ ...onError, ...retry },
		);

		if (!faults.length) expect(error ?? rows.find((row) => row.error)).toBeUndefined();
		if (!error) expect(rows).toHaveLength(input.length);
		for (const [n, campaign] of campaigns.entries()) {
			const texts = input.filter(({ id }) => id === campaign.id).map(({ text }) => text);
			const own = error ? [] : rows.filter((_, item) => input[item].id === campaign.id);
			const wasRunning = statuses[n] === 'RUNNING';
			if (!wasRunning) expect(campaign.status).not.toBe('RUNNING');
			if (operation === 'addStep')
				expect(shown(campaign)).toEqual(model(texts).slice(0, shown(campaign).length));
			if (own.length && own.every((row) => !row.error)) {
				seen.green++;
				expect(shown(campaign)).toEqual(model(texts));
				expect(own.at(-1)).toMatchObject({ status: campaign.status, previous_status: statuses[n] });
				if (wasRunning && resume) expect(campaign.status).toBe('RUNNING');
			}
			if (wasRunning && campaign.status !== 'RUNNING') {
				seen.stopped++;
				const said = error?.description ?? [...own.map((row) => row.error), hints].join(' ');
				expect(said).toMatch(new RegExp(`"Campaign ${campaign.id}[^.]*(is|are|be) (not )?sending`));
			}
		}
	});
	await fc.assert(property, { seed: 8, numRuns: 250 });
	expect(Math.min(seen.green, seen.stopped)).toBeGreaterThan(50);
});
