import { parseUntil } from '../../nodes/Woodpecker/actions/guest/read/period';
import { parseDate, parseMoment, readingsOf } from '../../nodes/Woodpecker/values/date';
import { told } from '../pure/requests';

test.each([
	['2026/3/4 9:15', [{ day: '2026-03-04', time: '9:15' }]],
	['March 4, 2026 at 5pm', [{ day: '2026-03-04', time: '17:00:00' }]],
	['46381.75', [{ day: '2026-12-25', time: '18:00:00' }]],
	['03/04/2026', ['2026-04-03', '2026-03-04'].map((day) => ({ day, time: '' }))],
	['25/12/26', [{ day: '2026-12-25', time: '', isPartial: true }]],
	['March 2026', [{ day: '2026-03-01', time: '', isPartial: true }]],
	['31/02/2026', []],
])('%s has the readings %j', (text, readings) => expect(readingsOf(text)).toEqual(readings));

test.each(['25 Dec 2026', '46381'])('a filter and Send After do not take %s', (text) => {
	expect(() => parseDate(text, 'From', 'UTC')).toThrow('without guessing');
	expect(() => parseMoment(text, 'Send After', 'UTC')).toThrow('without guessing');
});

test('both readings are named, whatever follows the date', () =>
	expect(
		told(() => parseUntil('03/04/2026 10:00 CET', { now: 0, timeZone: 'UTC' }, false)),
	).toContain('could be 2026-04-03 or 2026-03-04'));
