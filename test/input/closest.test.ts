import { closest, SimilarLabels } from '../../nodes/Woodpecker/values/closest';

const emails = Array.from({ length: 1500 }, (_, n) => `guest${100_000 + n}@example.com`);
const similar = new SimilarLabels(emails);

test.each([
	'guest100734@example.con',
	'quest100734@example.com',
	'guest1x00734@example.com',
	'guest100734@exmaple.com',
])('%s is compared with few of 1,500 guests, and finds its own', (typo) => {
	expect(similar.near(typo).length).toBeLessThanOrEqual(40);
	expect(closest(typo, similar.near(typo))).toBe('guest100734@example.com');
});

test.each([
	['eve@example.com', 'ann@example.com', false],
	['dan@example.com', 'ann@example.com', false],
	['ann@example.com', 'joann@example.com', false],
	['alexandra.richardson@acme.io', 'alexandra.richardson@zulu.io', false],
	['an@example.com', 'ann@example.com', true],
	['jonh@example.com', 'john@example.com', true],
	['ann@exmaple.com', 'ann@example.com', true],
	['ann@example', 'ann@example.com', true],
])('for %s, %s is offered: %s', (typed, known, isOffered) =>
	expect(!!closest(typed, [known])).toBe(isOffered),
);
