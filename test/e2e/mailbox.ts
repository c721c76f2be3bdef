import { once } from 'node:events';
import { text } from 'node:stream/consumers';

import { SMTPServer } from 'smtp-server';

/** A mail server on loopback for n8n's Send Email node, and the mails that it has got. */
export function useMailbox(n8n) {
	const mails: string[] = [];
	// Hidden, so that the mails still compare as a plain list.
	Object.defineProperty(mails, 'isDown', { writable: true });
	const decoded = (raw) =>
		raw
			.replaceAll('=\r\n', '')
			.replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
			.replaceAll('<wbr>', '');
	const smtp = new SMTPServer({
		authOptional: true,
		disableReverseLookup: true,
		disabledCommands: ['STARTTLS'],
		onConnect: (_, done) => done(mails.isDown ? new Error('Out of service') : undefined),
		onRcptTo: ({ address }, _, done) =>
			done(address.startsWith('unknown@') ? new Error('No such user') : undefined),
		onData: (stream, _, done) => text(stream).then((raw) => done(void mails.push(decoded(raw)))),
	});
	beforeAll(async () => {
		await once(smtp.listen(0, '127.0.0.1'), 'listening');
		await n8n.api.createCredential(
			{ host: '127.0.0.1', port: smtp.server.address().port, secure: false },
			'smtp',
			'Mail',
		);
	});
	beforeEach(() => void Object.assign(mails, { length: 0, isDown: false }));
	afterAll(() => new Promise((done) => smtp.close(done)));
	return mails;
}
