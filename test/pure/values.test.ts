import fc from 'fast-check';

import { guestsFromJson } from '../../nodes/Woodpecker/actions/guest/read/guestsJson';
import { parsePermissions } from '../../nodes/Woodpecker/actions/guest/shared/permissions';
import { parseEmail } from '../../nodes/Woodpecker/values/email';
import { parseFlag, parseId } from '../../nodes/Woodpecker/values/scalars';

const cases = (...values) => values.map((value) => [value]);

function problemOf(parse) {
	try {
		return { accepted: parse() };
	} catch (error) {
		return `${error.message}. ${error.description}`;
	}
}

describe('IDs', () => {
	test.each(
		cases(
			1234,
			'1234',
			' 1234\t',
			'\u00a01234\u200b',
			'\ufeff1234',
			'1234.0',
			'1234.00',
			'001234',
			[1234],
		),
	)('%j is 1234', (value) => expect(parseId(value, 'Guest')).toBe(1234));

	test.each(
		cases(0, -1, 1.5, NaN, Infinity, 2 ** 53, true, [12, 13], { id: 12 }).concat(
			cases(
				'0',
				'-1',
				'+1',
				'1.5',
				'1.',
				'1.000',
				'1,234',
				'1 234',
				'12abc',
				'1e3',
				'1.2E+3',
				'0x10',
			),
			cases('12,13', '12\n13', '9007199254740993', '１２'),
		),
	)('%p is refused', (value) => {
		expect(() => parseId(value, 'Guest')).toThrow("'Guest' is not a valid ID");
	});

	test.each(cases(undefined, null, '', ' '))('%j is missing', (value) => {
		expect(() => parseId(value, 'Guest')).toThrow("'Guest' has no value");
	});

	test('digits are never rounded', () => {
		const property = fc.property(fc.bigInt({ min: 1n, max: 2n ** 54n }), (digits) => {
			const parse = () => parseId(String(digits), 'Guest');
			if (digits > Number.MAX_SAFE_INTEGER) expect(parse).toThrow('not a valid ID');
			else expect(BigInt(parse())).toBe(digits);
		});
		fc.assert(property, { seed: 1, numRuns: 500 });
	});
});

describe('permissions', () => {
	test.each(
		cases(
			['mailboxes'],
			[' MAILBOXES ', 'mailboxes'],
			'Mailboxes',
			' mailboxes\r\n',
			'mailboxes,',
		).concat(cases('mailboxes; Mailboxes', 'mailboxes|mailboxes', ' [ "Mailboxes" ] ')),
	)('%j grants mailboxes', (value) =>
		expect(parsePermissions(value, false)).toEqual(['mailboxes']),
	);

	test.each(cases([], '', 'none', ' None ', '[]', '[ ]', ['none']))('%j means none', (value) =>
		expect(parsePermissions(value, false)).toEqual([]),
	);

	test.each(
		cases(
			undefined,
			null,
			' ',
			'\n',
			'\u200b',
			',',
			' ; ',
			[null],
			[''],
			Array(1),
			'undefined',
			'null',
		),
	)('%j is missing, even with unlisted permissions allowed', (value) =>
		expect(problemOf(() => parsePermissions(value, true))).toMatch(/has no value.*"none"/),
	);

	test.each(cases('mailbox', 'mailboxes, reports', {}, [['a', 'b'], 'mailboxes']))(
		'%j is unknown',
		(value) =>
			expect(problemOf(() => parsePermissions(value, false))).toMatch(
				/Valid permissions: mailboxes/,
			),
	);

	test.each(cases('TRUE', true, 'false', false, 0, 'x'))(
		'%j points to Map Automatically',
		(value) => {
			const problem = problemOf(() => parsePermissions(value, true));
			expect(problem).toContain('Map Automatically');
			expect(problem).not.toContain('Unlisted');
		},
	);

	test('unlisted ones pass only when allowed, and a phrase never does', () => {
		expect(parsePermissions('Mailboxes, Reports', true)).toEqual(['mailboxes', 'reports']);
		expect(() => parsePermissions('no mailboxes', true)).toThrow('unknown permission');
	});

	test('none beside a permission, and a broken list, are refused', () => {
		expect(() => parsePermissions('none, mailboxes', false)).toThrow('both "none" and');
		expect(() => parsePermissions('[mailboxes]', false)).toThrow('not valid JSON');
	});
});

describe('emails', () => {
	test.each(
		cases('a@example.com', ' a@example.com\u00a0', 'A B <a@example.com>', 'mailto:a@example.com'),
	)('%j is read', (value) => expect(parseEmail(value, 'Email')).toBe('a@example.com'));

	test.each(cases("o'a+b=c@mail.example.com", 'żó@bücher.example'))('%j is kept whole', (value) =>
		expect(parseEmail(value, 'Email')).toBe(value),
	);

	test.each(
		cases(
			'a',
			'a@example',
			'a@@example.com',
			'a b@example.com',
			'a@example.com.',
			'a..b@example.com',
		).concat(
			cases(
				'a@example.com, b@example.com',
				'a@example.com <b@example.com>',
				`${'a'.repeat(250)}@example.com`,
			),
		),
	)('%j is refused', (value) =>
		expect(() => parseEmail(value, 'Email')).toThrow('not a valid email'),
	);
});

test('switches take the words that sheets hold, and refuse the rest', () => {
	expect([true, 'TRUE', ' yes', 1].map((value) => parseFlag(value, 'X'))).toEqual(
		Array(4).fill(true),
	);
	expect([false, 'false', 'No', 0].map((value) => parseFlag(value, 'X'))).toEqual(
		Array(4).fill(false),
	);
	expect(() => parseFlag('maybe', 'X')).toThrow('true or false');
	expect(() => parseFlag(undefined, 'X')).toThrow('no value');
});

describe('guests JSON', () => {
	const guest = { id: 1, name: 'A\u00a0"B"', permissions: [] };
	const text = JSON.stringify([guest], null, 2);

	test.each(
		cases([guest], guest, { guests: [guest] }, text, JSON.stringify({ guests: [guest] })).concat(
			cases(`\ufeff${text}`, text.replaceAll('\n', '\r\n'), text.replaceAll('  ', '\u00a0')),
			cases(`\`\`\`json\n${text}\n\`\`\``),
		),
	)('%j is one guest', (value) => expect(guestsFromJson(value)).toEqual([guest]));

	test.each([
		[undefined, /has no guests/],
		[' ', /has no guests/],
		['[]', /has no guests/],
		[{ guests: [] }, /has no guests/],
		['[{"id": 1,}]', /not valid JSON.*comma/s],
		['[{“id”: 1}]', /not valid JSON.*curly quotes/s],
		['[object Object]', /not valid JSON.*one expression/s],
		[Buffer.from('[{}]', 'utf16le').toString(), /wrong encoding/],
		['12', /not a list of guests/],
		[{ guests: [guest], permissions: [] }, /both "guests" and "permissions"/],
	])('%j is refused', (value, expected) => {
		const problem = problemOf(() => guestsFromJson(value));
		expect(problem).toMatch(expected);
		expect(problem).toContain("'Guests (JSON)'");
	});

	test('the limit of 10 MB counts bytes', () => {
		const megabytes = 10 * 1024 * 1024;
		expect(guestsFromJson('[{}]'.padEnd(megabytes))).toEqual([{}]);
		expect(() => guestsFromJson('[{}]'.padEnd(megabytes + 1))).toThrow('larger than 10 MB');
		expect(() => guestsFromJson(`["${'é'.repeat(megabytes / 2)}"]`)).toThrow('larger than 10 MB');
	});
});
