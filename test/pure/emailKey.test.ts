import fc from 'fast-check';

import { fold } from '../../nodes/Woodpecker/base/text';
import { emailKey } from '../../nodes/Woodpecker/values/email';

test.each([
	'jo@bücher.example',
	' Jo@BÜCHER.example\u200b',
	'jo@bu\u0308cher.example',
	'JO@XN--BCHER-KVA.example',
])('%j is compared by the ASCII spelling of its domain', (address) => {
	expect(emailKey(address)).toBe('jo@xn--bcher-kva.example');
});

test.each([
	'jö@example.com',
	'jö@1.2',
	'bücher.example',
	'jo@bücher.example/x',
	'jo@bücher.example:80',
	'jo@xn--ü.example',
	'jö@',
])('%j has no domain to convert, and is only folded', (text) => {
	expect(emailKey(text)).toBe(fold(text));
});

test('any text has a key, which keeps what stands before the domain', () => {
	const text = fc.string({ unit: 'binary' });
	fc.assert(
		fc.property(text, text, (local, domain) =>
			emailKey(`a${local}@${domain}.example`).startsWith(fold(`a${local}@`)),
		),
		{ seed: 1 },
	);
});
