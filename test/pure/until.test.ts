import {
	isUntilHeader,
	tableColumns,
} from '../../nodes/Woodpecker/actions/guest/read/guestColumns';
import { NO_END, parseUntil, untilOf } from '../../nodes/Woodpecker/actions/guest/read/period';
import { raise } from '../../nodes/Woodpecker/base/problem';
import { saying, told } from './requests';

const at = (now, timeZone = 'UTC') => ({ now: Date.parse(now), timeZone, ask: raise });

test.each([
	['2026-12-25', 'UTC', '2026-12-26T00:00Z'],
	['2026-12-25', 'Asia/Tokyo', '2026-12-25T15:00Z'],
	['2026/12/25 0:00', 'America/Los_Angeles', '2026-12-26T08:00Z'],
	['2026-12-25T00:00:00Z', 'Asia/Tokyo', '2026-12-25T15:00Z'],
	['2026-12-25T00:00:00', 'Europe/Warsaw', '2026-12-25T23:00Z'],
	['2026-12-25T00:00:00.000+09:00', 'UTC', '2026-12-26T00:00Z'],
	['2026-12-25 00:00 +09:00', 'UTC', '2026-12-26T00:00Z'],
	['2026-12-25 0:00:00.0Z', 'Asia/Tokyo', '2026-12-25T15:00Z'],
	[new Date('2026-12-25T00:00Z'), 'America/Los_Angeles', '2026-12-26T08:00Z'],
	[new Date('2026-12-24T15:00Z'), 'Asia/Tokyo', '2026-12-25T15:00Z'],
	[new Date('2026-12-25T08:00Z'), 'America/Los_Angeles', '2026-12-26T08:00Z'],
	[{ start: '2026-12-01', end: '2026-12-25' }, 'UTC', '2026-12-26T00:00Z'],
	[{ start: '2026-12-25', end: null }, 'UTC', '2026-12-26T00:00Z'],
	...['25.12.2026', '25. 12. 2026', '12/25/2026', '25 Dec 2026', 'December 25, 2026'].map(
		(text) => [text, 'UTC', '2026-12-26T00:00Z'],
	),
])('%j in %s lasts through 25 December', (value, timeZone, end) => {
	const after = (ms) =>
		parseUntil(value, { ...at(end, timeZone), now: Date.parse(end) + ms }, true);
	expect([after(-1), after(0)]).toEqual(
		[false, true].map((hasPassed) => ({ text: '2026-12-25', hasPassed })),
	);
});

test.each([
	['03/03/2026', '2026-03-03'],
	['3 Mar 2026', '2026-03-03'],
	['Jan 2 2026', '2026-01-02'],
	['2026-12-25 00:00:30', '2026-12-24T23:00:30.000Z'],
	['25.12.2026 17:00', '2026-12-25T16:00:00.000Z'],
])('%s is %s', (value, text) =>
	expect(parseUntil(value, at('2026-01-01', 'Europe/Warsaw'), false).text).toBe(text),
);

test.each([
	'03/04/2026',
	'3.4.2026',
	'25/12/26',
	'31/02/2026',
	'25 Foo 2026',
	'by 25.12.2026',
	'Friday',
	'NULL',
])('%j fails', (value) =>
	expect(told(() => parseUntil(value, at('2026-01-01'), false))).toMatch(
		new RegExp(`without guessing.*${value}`),
	),
);

test.each([
	['15:00', false, '2026-12-24T15:00:00Z', false],
	['15:00', false, '2026-12-24T15:00:01Z', true],
	['15:07', true, '2026-12-24T16:00Z', true],
	['15:00', true, '2026-12-24T14:00Z', false],
	['15:00', true, '2026-12-25T23:00Z', saying("workflow's time zone")],
	['15:00', true, '2026-12-26T00:00Z', true],
])('24 December %s (picked: %s) has passed at %s', (time, isPicked, now, result) =>
	expect(told(() => parseUntil(`2026-12-24T${time}Z`, at(now), isPicked).hasPassed)).toEqual(
		result,
	),
);

test.each([
	'12/30/1899',
	'1970-01-01',
	'1/1/1900',
	'1905-07-18',
	'0001-01-01T00:00:00Z',
	'2001-01-01',
	new Date(0),
])('%j is no end that anyone meant', (value) =>
	expect(told(() => parseUntil(value, at('2026-01-01', 'America/New_York'), false))).toMatch(
		/too long ago.*It is "?\d/,
	),
);

test.each([
	[undefined, saying(/2026-04-03 or 2026-03-04.*'Date Order'/)],
	['dayFirst', '2026-04-03'],
	['monthFirst', '2026-03-04'],
])('Date Order %s settles 03/04/2026', (dateOrder, result) => {
	const rules = { ...at('2026-01-01', 'UTC'), dateOrder };
	expect(told(() => parseUntil('03/04/2026', rules, false).text)).toEqual(result);
});

test.each([
	[46381, '2026-12-25'],
	['46381.75', '2026-12-25T17:00:00.000Z'],
	['12/25/2026 5:30 PM', '2026-12-25T16:30:00.000Z'],
	['December 25, 2026 at 5pm', '2026-12-25T16:00:00.000Z'],
	['12/25/2026 12:00:00 AM', '2026-12-25'],
	['2026-10-25 02:30', '2026-10-25T01:30:00.000Z'],
	['2002-01-01', '2002-01-01'],
	...['Never', '9999-12-31 23:59:59', '12/31/9999', 2958465].map((value) => [value, NO_END.text]),
	...[0, 2026].map((value) => [value, saying('too long ago')]),
	...[123456, '12/25/2026 5:60 PM', 'March 2026'].map((value) => [
		value,
		saying('without guessing'),
	]),
])('%j is read as %s', (value, text) =>
	expect(told(() => parseUntil(value, at('2026-01-01', 'Europe/Warsaw'), false).text)).toEqual(
		text,
	),
);

test.each([
	['2026-12-24T15:00:00.000Z', saying('could be')],
	['2026-12-24T16:00:00.000+01:00', saying('could be')],
	['2026-12-24T15:00:00Z', true],
])('%s may be a picked day that has passed through Edit Fields', (value, result) =>
	expect(told(() => parseUntil(value, at('2026-12-24T16:00Z', 'UTC'), false).hasPassed)).toEqual(
		result,
	),
);

describe('a row', () => {
	const until = (cells, more = {}) =>
		told(() =>
			untilOf(
				{ cells, columns: tableColumns(Object.keys(cells), 'guests', true), ...more },
				at('2026-12-24T16:00Z'),
			),
		);

	test('has an end only if its cell is filled', () => {
		expect(until({ 'Gültig bis': '2026-01-01' })).toEqual({ text: '2026-01-01', hasPassed: true });
		expect([until({ Until: '' }), until({ Until: null })]).toEqual(Array(2).fill(undefined));
		expect(['Expires', 'Notes'].map(isUntilHeader)).toEqual([true, false]);
	});

	test('may have an end for an invitee too', () =>
		expect(tableColumns(['Expires'], 'invitees', true).has('until')).toBe(true));

	test('fails if the expression for it gives nothing', () => {
		const templateValues = (field) => (field === 'until' ? [undefined] : []);
		expect([until({ Until: undefined }), until({ Until: '' }, { templateValues })]).toEqual(
			Array(2).fill(saying("'Until' has no value")),
		);
		expect(until({}, { templateValues })).toBeUndefined();
	});

	test("knows a data table's date", () => {
		const Until = '2026-12-24T15:00:00Z';
		expect([
			until({ Until }).hasPassed,
			until({ Until, createdAt: Until }),
			until({ Until: new Date(Until) }),
		]).toEqual([true, saying('could be'), saying('could be')]);
	});
});
