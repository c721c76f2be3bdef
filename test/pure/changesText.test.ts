import { createHash } from 'node:crypto';
import fc from 'fast-check';

import { changesText, runsInText } from '../../nodes/Woodpecker/actions/guest/record/changesText';
import {
	hashOfEmail,
	netChanges,
	STAGES,
	encodeJson,
} from '../../nodes/Woodpecker/actions/guest/record/recordedRun';
import format1 from '../fixtures/changes/format1.json';
import format2 from '../fixtures/changes/format2.json';
import { M, told } from './requests';

const RUN = {
	madeAt: 1_798_000_000_000,
	timeZone: 'America/Los_Angeles',
	isRefused: false,
	failures: [],
};
const update = (id, from, to, more = {}) => ({
	kind: 'update',
	stage: 'made',
	companyId: 1,
	id,
	email: from && `guest${id}@example.com`,
	from,
	to,
	...more,
});
const TEXT = changesText({ ...RUN, changes: [update(1, M, [])] });
const read = (text) => told(() => runsInText(text));

test('any run is one word, and is read back as it was', () => {
	const id = fc.integer({ min: 1, max: 2 ** 40 });
	const permissions = fc.subarray(['mailboxes', 'reports']);
	const shared = {
		stage: fc.constantFrom(...STAGES),
		companyId: fc.oneof(id, fc.constant(7)),
		until: fc.constantFrom(undefined, '2026-12-25', '9999-12-30', '2026-12-25T00:00:00.000Z'),
	};
	const updates = fc
		.tuple(id, fc.option(permissions, { nil: undefined }), permissions, fc.record(shared))
		.map((args) => update(...args));
	const text = fc.string({ unit: 'grapheme' });
	const invitation = fc.record({
		...shared,
		kind: fc.constant('invitation'),
		email: fc.constant('new@example.com'),
		name: fc.oneof(text, fc.constant('Zoë >>>???~~~')),
		companyName: text,
		to: permissions,
	});
	const failures = fc.array(fc.record({ row: text, company: text, email: text, error: text }), {
		maxLength: 1,
	});
	const property = fc.property(
		fc.array(updates, { maxLength: 4 }),
		fc.array(invitation, { maxLength: 2 }),
		failures,
		fc.boolean(),
		(some, invitations, failures, isRefused) => {
			const run = { ...RUN, isRefused, failures, changes: [...some, ...invitations] };
			const word = changesText(run);
			expect(word).toMatch(/^woodpecker-changes-2-[A-Za-z\d]+-[\da-f]{12}$/);
			const hashed = some.map((one) => ({
				...one,
				emailHash: one.email && hashOfEmail(one.email),
			}));
			expect(runsInText(word)).toEqual([{ ...run, changes: [...hashed, ...invitations] }]);
		},
	);
	fc.assert(property, { seed: 27, numRuns: 60 });
});

test('100 updates take at most 2,500 characters, each at its own client and with its own end', () => {
	const changes = Array.from({ length: 100 }, (_, n) =>
		update(9_000_000 + n, n % 2 ? M : [], n % 2 ? [] : M, {
			companyId: 900_000 + n,
			until: `${2027 + n}-01-01`,
		}),
	);
	const text = changesText({ ...RUN, changes });
	expect(text.length).toBeLessThanOrEqual(2500);
	expect(runsInText(text)[0].changes).toEqual(
		changes.map((one) => ({ ...one, email: undefined, emailHash: hashOfEmail(one.email) })),
	);
});

test('an end before 1970 is still one that has passed', () => {
	const changes = [update(1, M, [], { until: '1960-01-01' })];
	expect(read(changesText({ ...RUN, changes }))[0].changes[0].until).toBe('1970-01-01');
});

test('stored texts say what they did', () => {
	expect(read(format2.text)).toEqual([format2.says]);
	expect(hashOfEmail('GUEST1@example.com')).toBe(format2.says.changes[0].emailHash);
	const stages = (text) => read(text)[0].changes.map(({ stage, email }) => [stage, !!email]);
	expect([stages(format1.realRun), stages(format1.dryRun)]).toEqual([
		[true, true, false, true].map((hasEmail) => ['made', hasEmail]),
		Array(3).fill(['previewed', true]),
	]);
});

test.each([
	`Undo with "${TEXT}" if needed - see the guide`,
	TEXT.replace(/.{30}/g, '$&\r\n> '),
	TEXT.replace(/.{30}/g, '$&\u200b\u00ad'),
	`\`\`\`\n${TEXT}\n\`\`\``,
])('it survives %j', (text) => expect(read(text)).toMatchObject([{ changes: [update(1, M, [])] }]));

test('it is refused wherever it is cut, and whichever character is changed', () => {
	for (let at = 'woodpecker-changes-'.length; at < TEXT.length; at++) {
		expect(read(TEXT.slice(0, at))).toContain('cut short or altered');
		expect(
			read(`${TEXT.slice(0, at)}${TEXT[at] === 'x' ? 'y' : 'x'}${TEXT.slice(at + 1)}`),
		).toContain('cut short or altered');
	}
});

test.each([
	[1, encodeJson({ isRefused: false, changes: [[9, 1, 1, '', '', null, '']] })],
	[1, 'notJson'],
	...['G1', 'C1K1G1', 'C1G1Xy', 'C1G0', 'C1G1Z3'].map((updates) => [
		2,
		`${encodeJson({ madeAt: 1, timeZone: 'UTC', kinds: [{ stage: 'made', to: '' }] })}Z3${updates}`,
	]),
])(
	'a text of format %i with a right checksum and a wrong shape is refused (%#)',
	(format, body) => {
		const checksum = createHash('sha256').update(body).digest('hex').slice(0, 12);
		expect(read(`woodpecker-changes-${format}-${body}-${checksum}`)).toContain(
			'cut short or altered',
		);
	},
);

test('a later format says so', () => {
	expect(read(TEXT.replace('-2-', '-12-'))).toContain('later release');
	expect(read(TEXT.replace('-2-', '-x3-')) + read(TEXT.replace('-2-', '-3x-'))).not.toContain(
		'later release',
	);
});

test.each([
	[[M], 'made', [M, 'made']],
	[[M, []], 'made', undefined],
	[[M, []], 'possiblyMade', [M, 'possiblyMade']],
	[[M, ['a']], 'possiblyMade', [['a'], 'possiblyMade']],
	[[[]], 'possiblyMade', undefined],
])('writes of %j, the last %s, add up', (writes, stage, expected) => {
	const changes = writes.map((to, n) =>
		update(1, [], to, n === writes.length - 1 ? { stage } : {}),
	);
	expect(netChanges(changes).map(({ to, stage }) => [to, stage])[0]).toEqual(expected);
});

test('a client and a kind of change are written once for the updates that share them', () => {
	const changes = [1, 2].map((id) => ({ kind: 'update', stage: 'made', companyId: 5, id, to: [] }));
	expect(changesText({ changes, failures: [], madeAt: 1000, timeZone: 'UTC' })).toContain(
		'Z3C5G1G2-',
	);
});
