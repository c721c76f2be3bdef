import { confirmed, offboarded, previewed } from '../../examples/source/code/forms';

const table = [{ id: 1, email: 'a@example.com' }];
const plan = { rows: [{ id: 1 }] };
const saved = { plan, written: [{ id: 1, updatedAt: 'now' }] };
const NOT_KEPT = [
	['the table is missing', { table: [{ error: 'No table.' }], saved: { plan: { rows: [] } } }],
	['the table has other columns', { table: [{ id: 1, Who: 'a' }], saved: { plan: { rows: [] } } }],
	['a row is not written', { saved: { plan, written: plan.rows } }],
	['the plan fails', { saved: { plan: { error: 'Down.' } } }],
];
const saying = (words) => expect.stringMatching(words);

test.each([
	[{ can_apply: true, html: 'Table.' }, true, /^Preview.Table.$/],
	[{ can_apply: false, html: 'Left out.' }, false, /^Left out.Preview.$/],
	[{ error: 'No log.' }, false, /No log.*Preview./],
])('the page after the comparison %j', (compared, can_apply, words) =>
	expect(previewed({ summary: { can_apply: true, html: 'Preview.' }, compared })).toEqual({
		can_apply,
		html: saying(words),
	}),
);

describe('after confirming', () => {
	const summary = { counts: { failed: 0 }, can_undo: true, html: 'Applied.', changes: 'text' };
	const page = (given) => confirmed({ compared: {}, checked: {}, summary, table, saved, ...given });

	test('is done, and gives the text to take it back', () =>
		expect(page({})).toEqual({ title: 'Done', html: saying(/^Applied.*take this back.*text/) }));

	test.each(NOT_KEPT)('warns of the next Sync if %s', (_, given) =>
		expect(page(given)).toEqual({ title: 'This is not finished', html: saying('Sync reverses') }),
	);

	test('does not warn of the next Sync if nothing was changed', () =>
		expect(page({ table: [{}], summary: { ...summary, can_undo: false } }).html).not.toContain(
			'Sync',
		));

	test('names those whose access keeps its end, and no others', () => {
		const one = { company: 'A', row_gives: 'until then', until: '2027-01-20', has_it: true };
		const unchanged = [
			{ ...one, email: 'a' },
			{ ...one, until: undefined },
			{ ...one, has_it: false },
		];
		expect(page({ compared: { unchanged } }).html).toMatch(
			/their end.*"><li>a at A \(until then\)<.li><.ul>/,
		);
	});

	test('names those who were left out before the page, and after it', () => {
		const left_out = [{ email: 'a@example.com', company: 'A', reason: 'they left' }];
		expect(page({ compared: { left_out }, checked: { html: 'Later.' } }).html).toMatch(
			/a@example.com at A, because they left.*Later./,
		);
	});
});

describe('after an offboarding', () => {
	const summary = { lost: [{ company: 'A' }], still_guest: [{ company: 'B' }], failed: [] };
	const page = (given) => offboarded({ email: 'a@example.com', summary, table, saved, ...given });

	test('says what was taken, and what is left to do by hand', () =>
		expect(page({})).toEqual({
			title: 'The permissions are gone',
			html: saying(/lost Mailboxes at.*>A<.*say none: 1.*by hand.*>B</),
		}));

	test('says if there was nothing to take, and no row', () =>
		expect(page({ summary: { ...summary, lost: [] }, saved: { plan: { rows: [] } } }).html).toMatch(
			/held no permission.*say none: 0.*another address/,
		));

	test.each(NOT_KEPT)('is not finished if %s', (_, given) =>
		expect(page(given)).toEqual({
			title: 'This is not finished',
			html: expect.not.stringContaining('now say none'),
		}),
	);

	test('warns of open pages only if the log could not be written', () =>
		expect(
			[[{}], []].map((logged) => page({ saved: { ...saved, logged } }).html.includes('still open')),
		).toEqual([true, false]));

	test('does not say that nothing was held if a client failed', () => {
		const { title, html } = page({
			summary: { lost: [], failed: [{ company: 'A', error: 'No.' }] },
		});
		expect([title, html]).toEqual(['This is not finished', saying('A: No.')]);
		expect(html).not.toContain('held no permission');
	});
});
