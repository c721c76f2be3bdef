import { nightNews } from '../../examples/source/code/night';
import { outcome } from '../../examples/source/code/outcome';
import { resultOf } from '../../examples/source/code/result';
import { logEntries, rowsToAdd, rowsToWrite } from '../../examples/source/code/saving';

const saying = (text) => expect.stringMatching(text);
const people = (...names) => names.map((name) => ({ email: `${name}@example.com` }));
const news = (sentence, What) => ({ log: [{ What }], notes: [sentence], html: sentence });
const NO_NEWS = { log: [], notes: [], html: '' };
const STORED = { id: 1, updatedAt: '2027-01-02' };

const QUIET = { plan: { rows: [], ...NO_NEWS, once_written: NO_NEWS } };
const PLAN = { rows: [{ id: 0 }], ...news('Found.', 'Lost'), once_written: news('Added.', 'Row') };
const WRITTEN = { plan: PLAN, written: [STORED], logged: [STORED] };
const UNWRITTEN = { ...WRITTEN, written: PLAN.rows };

function summary({ counts = {}, ...more } = {}) {
	const lists = { lost: [], gained: [], would_lose: [], would_gain: [], ...more };
	const counted = Object.entries(lists).filter(([, value]) => Array.isArray(value));
	return {
		text: 'Title. Rest.',
		html: 'Summary.',
		changes: 'CHANGES',
		wanted: people('a'),
		...lists,
		counts: {
			unchanged: 3,
			...Object.fromEntries(counted.map(([kind, { length }]) => [kind, length])),
			...counts,
		},
	};
}

describe('saving', () => {
	const logged = (given) => logEntries({ own: [], decidedBy: 'Sam', ...given });

	test('gives one empty item where there is nothing to write', () =>
		expect([rowsToWrite(QUIET), rowsToWrite({ plan: { error: 'Down.' } }), logged(QUIET)]).toEqual(
			Array(3).fill([{}]),
		));

	test('inserts rows without their ID, and keeps their empty cells', () =>
		expect(rowsToAdd({ plan: { rows: [{ id: 0, Until: null }] } })).toEqual([{ Until: null }]));

	test.each([
		['all were written', WRITTEN, ['Own', 'Lost', 'Row']],
		['none was written', UNWRITTEN, ['Own', 'Lost']],
		['one was not', { ...WRITTEN, plan: { ...PLAN, rows: [{}, {}] } }, ['Own', 'Lost']],
	])('logs the rows only if all were written: %s', (_, saved, whats) =>
		expect(logged({ ...saved, own: [{ What: 'Own' }] }).map(({ What }) => What)).toEqual(whats),
	);

	test("logs a run's changes even if the plan has failed", () =>
		expect(logged({ plan: { error: 'Down.' }, summary: { log: [{ What: 'Lost' }] } })).toEqual([
			{ What: 'Lost', DecidedBy: 'Sam' },
		]));

	test('claims no row that was not written', () => {
		const { title, html } = outcome({ summary: summary(), saved: UNWRITTEN });
		expect([title, html]).toEqual(['This is not finished', saying('could not be changed')]);
		expect(html).not.toContain('Added.');
	});
});

describe("a night's mail", () => {
	const mails = (given) =>
		nightNews({ entered: QUIET, syncNode: 'Sync', synced: summary(), recorded: QUIET, ...given });
	const subjectOf = (given) => mails(given)[0].subject.replace('Woodpecker guests. ', '');
	const htmlOf = (given) => mails(given)[0].html;
	const preview = summary({ would_gain: people('a'), can_apply: true });

	test('is not sent for open invitations and skipped rows', () =>
		expect(mails({ synced: summary({ counts: { not_invited: 1, skipped: 1 } }) })).toEqual([]));

	test.each([
		[{ entered: WRITTEN }, 'News about the tables', 'Found.Added.'],
		[{ recorded: WRITTEN }, 'News about the tables', 'Found.Added.'],
		[{ entered: { ...QUIET, logged: [{}] } }, 'News about the tables', 'could not be written'],
		[{ recorded: UNWRITTEN }, 'The table is not complete', 'could not be changed'],
	])('is sent for the tables alone (%#)', (given, subject, words) =>
		expect([subjectOf(given), htmlOf(given)]).toEqual([subject, saying(words)]),
	);

	test.each([
		[{ plan: { error: 'No <table>.' } }, /No Sync ran.*No &#60;table&#62;/],
		[UNWRITTEN, /No Sync ran.*could not be changed/],
	])('is an alarm if no Sync ran (%#)', (entered, words) =>
		expect(htmlOf({ entered, synced: undefined })).toMatch(words),
	);

	test.each([
		[
			{ lost: people('a', 'b', 'c', 'd'), gained: people('e'), can_undo: true },
			'Lost access: a@example.com, b@example.com, c@example.com and 1 more. Got access: e@example.com',
		],
		[
			{ gained: people('e'), can_undo: true, counts: { failed: 1 } },
			'Title. Got access: e@example.com',
		],
		[{ would_lose: people('a') }, 'Title. Would lose access: a@example.com'],
	])('names people in its subject, after any trouble (%#)', (lists, subject) =>
		expect(subjectOf({ synced: summary(lists) })).toBe(subject),
	);

	test.each([
		[{ would_lose: people('a'), can_apply: true }, ['turn off Dry Run']],
		[{ lost: people('a'), can_undo: true }, ['CHANGES']],
		[{ would_lose: people('a') }, ['raise the limits']],
		[{ wanted: [], counts: { failed: 5 } }, ['raise the limits']],
		[{ counts: { failed: 1 } }, null],
	])('offers only the step that fits (%#)', (lists, steps) =>
		expect(
			htmlOf({ synced: summary(lists) }).match(/turn off Dry Run|CHANGES|raise the limits/g),
		).toEqual(steps),
	);

	test.each([
		[{ data: {} }, /You chose to change nothing.*Added/],
		[{}, /Nobody decided.*Added/],
	])('names new clients although nothing was approved (%#)', (answer, words) =>
		expect(htmlOf({ entered: WRITTEN, synced: preview, approval: { answer, checks: [] } })).toMatch(
			words,
		),
	);

	test.each([
		[[{ html: 'Page.' }, { html: 'Left out.' }], /^Left out.Summary.$/],
		[[{ error: 'Down.' }, { html: '' }], /Down.*Summary.$/],
	])('confirms an approval that changed nothing, and says why (%#)', (checks, words) =>
		expect(
			htmlOf({ synced: preview, approval: { answer: { data: {} }, checks, applied: summary() } }),
		).toMatch(words),
	);
});

describe('the result of the export and of onboarding', () => {
	const clean = { ...WRITTEN, plan: { ...PLAN, notes: [] } };
	const invited = summary({ counts: { invited: 2 } });

	test.each([
		[{ saved: QUIET }, true, /^No row was missing.$/],
		[{ saved: clean }, true, /^Added.$/],
		[{ saved: clean, invited }, true, /^Title. Rest. Added.$/],
		[{ saved: WRITTEN }, false, /^Found. Added.$/],
		[{ saved: { ...clean, written: PLAN.rows } }, false, /could not be changed.$/],
		[{ saved: { ...clean, logged: [{}] } }, false, /Log could not be written/],
		[{ saved: QUIET, invited }, false, /got no rows/],
		[{ saved: clean, invited: summary({ counts: { failed: 1 } }) }, false, /^Title/],
	])('is finished only if nothing is left to do (%#)', (given, is_finished, words) =>
		expect(resultOf(given)).toEqual({ is_finished, result: saying(words) }),
	);
});
