// Damage that leaves every cell valid: to the columns, to the dates, and to the nodes before Sync.

import fc from 'fast-check';

import { timeIs } from '../pure/inMemory';
import { outcomeOf, startWorkflow } from '../support/engine';
import { CONTINUE, useWoodpecker } from '../support/scenario';
import { builtIn, chain } from '../support/workflows';
import { found, holdsNow, intended, people } from './agency';

const { woodpecker } = useWoodpecker();

const renamed = (rows, from, to) =>
	rows.map(({ [from]: cell, ...row }) => ({ ...row, [to]: cell }));
const pick = (at, ...choices) => choices[at % choices.length];
const giving = (name, type, rows, parameters = {}) =>
	builtIn(name, type, 1, { rows: JSON.stringify(rows), ...parameters });
const reader = (rows, parameters = {}) =>
	giving('Read', 'dataTable', rows, { operation: 'get', ...parameters });
const withUntil = (rows, at, Until) => [
	reader(rows.with(at % rows.length, { ...rows[at % rows.length], Until })),
];

/** Each gives the nodes before Sync. */
const DAMAGES = {
	"a sender's address added": (rows) => [
		reader(
			renamed(rows, 'Email', 'Who').map((row) => ({ ...row, 'Email Address': rows[0].Email })),
		),
	],
	'a day zero': (rows, at) => withUntil(rows, at, pick(at, '12/30/1899', '1970-01-01', 0)),
	'a year alone': (rows, at) => withUntil(rows, at, pick(at, 2999, '1908-03-17')),
	'a month alone': (rows, at) => withUntil(rows, at, 'Jan-99'),
	'new rows saved on the way': (rows) => [
		giving('New', 'googleSheetsTrigger', rows.slice(1)),
		builtIn('Save', 'dataTable', 1, { operation: 'insert' }),
	],
	'a node that drops rows': (rows, at) => [
		reader(rows),
		giving(
			'Drop',
			pick(at, 'compareDatasets', 'removeDuplicates', 'code', 'set', 'anyApp'),
			rows.slice(1),
		),
	],
	'a limit behind a look-up': (rows) => [
		reader(rows.slice(1), { returnAll: false, limit: rows.length - 1 }),
		builtIn('Look Up', 'httpRequest', 4),
	],
};

const scenario = fc.record({
	everyone: people,
	ended: fc.constantFrom('2020-01-31', '31.01.2020', 43861, '1/31/2020 5:00 PM'),
	lasting: fc.constantFrom('', 'Never', '9999-12-31', '2099-01-31'),
	at: fc.nat(40),
});

/** Whoever is to hold nothing has a row that has expired. */
async function play({ everyone, ended, lasting, at }, before, settings = {}) {
	found(woodpecker, everyone);
	const list = everyone.filter(({ intent }) => intent !== undefined);
	const rows = list.map(({ clientName, email, intent }) => ({
		Client: clientName,
		Email: email,
		Permissions: 'mailboxes',
		Until: intent ? lasting : ended,
		Created: '2019-05-01',
	}));
	const parameters = { operation: 'sync', maxRevocations: 100, maxRevocationPercent: 100 };
	const workflow = chain(...before(rows, at), { parameters, ...settings });
	const { error, rows: output } = outcomeOf(await startWorkflow(workflow, woodpecker.credential));
	const astray = everyone.filter(
		(one) => holdsNow(woodpecker, one) !== intended(one, list, 'sync'),
	);
	return { error, rows: output, astray, writes: woodpecker.sent('PUT') };
}

test('a list with ends leaves every guest as intended', async () => {
	const property = fc.asyncProperty(scenario, async (one) => {
		const { error, astray } = await play(one, (rows) => [reader(rows)]);
		expect([error, astray]).toEqual([undefined, []]);
	});
	await fc.assert(property, { seed: 28, numRuns: 20 });
});

test.each(Object.entries(DAMAGES))(
	'with %s, each ends as intended, or the run says that nothing changed',
	async (_, before) => {
		let stopped = 0;
		const property = fc.asyncProperty(scenario, async (one) => {
			const { error, astray, writes } = await play(one, before);
			if (!error) return void expect(astray).toEqual([]);
			expect([error.description, writes]).toEqual([
				expect.stringContaining('Nothing was changed.'),
				[],
			]);
			stopped++;
		});
		await fc.assert(property, { seed: 28, numRuns: 10 });
		expect(stopped).toBeGreaterThan(0);
	},
);

/** Each puts a row that grants in doubt. */
const DOUBTS = [
	{ 'End Date': '2099-01-31' },
	{ Vertragsende: '31.01.2020' },
	{ Employment: 'Terminated' },
	{ Until: '2026-12-23T23:00:00.000Z' },
];

test.each([{}, CONTINUE])(
	'with %j, a doubt leaves no certain revocation unmade',
	async (onError) => {
		timeIs('2026-12-24T12:00Z');
		const property = fc.asyncProperty(scenario, fc.constantFrom(...DOUBTS), async (one, doubt) => {
			const list = one.everyone.filter(({ intent }) => intent !== undefined);
			const inDoubt = list.find(({ intent }) => intent);
			fc.pre(!!inDoubt);
			const damage = (rows) => [
				reader(rows.map((row) => (row.Email === inDoubt.email ? { ...row, ...doubt } : row))),
			];
			const { error, rows } = await play(one, damage, onError);
			expect(onError === CONTINUE ? rows.filter((row) => row.error).length : Number(!!error)).toBe(
				1,
			);
			for (const guest of one.everyone) {
				const wanted = intended(guest, list, 'sync');
				const isHeldBack = guest === inDoubt || (wanted && onError !== CONTINUE);
				expect(holdsNow(woodpecker, guest)).toBe(isHeldBack ? guest.holds : wanted);
			}
		});
		await fc.assert(property, { seed: 28, numRuns: 20 });
	},
);
