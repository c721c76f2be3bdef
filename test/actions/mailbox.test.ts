import { mailboxPair } from '../standIn/data';
import { byId } from '../support/parameters';
import { CONTINUE, useWoodpecker } from '../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();
const getAll = async (parameters) =>
	(await run({ resource: 'mailbox', operation: 'getAll', ...parameters })).rows;

test('Get Many gives ten fields when simplified, and all details otherwise', async () => {
	woodpecker.state.own.mailboxes[0].details.signature = 'Regards';
	expect(Object.keys((await getAll({}))[0])).toHaveLength(10);
	expect(await getAll({ simplify: false, limit: 1 })).toMatchObject([
		{ id: 410, signature: 'Regards' },
	]);
});

test('an empty error is none, and a needed reconnection is one', async () => {
	const [reconnect] = mailboxPair(5);
	reconnect.details.reconnect_required = true;
	woodpecker.state.own.mailboxes.push(
		...mailboxPair(1, ''),
		...mailboxPair(3, 'Refused'),
		reconnect,
	);
	expect((await getAll({ filters: { withErrorsOnly: true } })).map(({ id }) => id)).toEqual([3, 5]);
});

test('Get reads a mailbox by its address or either ID', async () => {
	const parameters = { resource: 'mailbox', operation: 'get', mailboxId: byId('={{ $json.id }}') };
	const { rows } = await run(
		parameters,
		[{ id: 'Sender410@example.com' }, { id: 411 }, { id: 9 }],
		CONTINUE,
	);
	expect(rows).toMatchObject([
		{ id: 410, has_error: false },
		{ type: 'IMAP' },
		{ error: expect.stringContaining('could not find') },
	]);
});

describe('Update Signature', () => {
	const update = {
		resource: 'mailbox',
		operation: 'updateSignature',
		mailboxId: byId(411),
		signature: '={{ $json.text }}',
	};

	test.each([
		[{}, 'A &amp; B<br>{{UNSUBSCRIBE}}'],
		[{ format: 'html' }, 'A & B\n{{UNSUBSCRIBE}}'],
		[{ removeSignature: true }, null],
	])('%j writes %j to the sending mailbox', async (parameters, footer) => {
		const { rows } = await run({ ...update, ...parameters }, [{ text: 'A & B\n{{UNSUBSCRIBE}}' }]);
		expect(rows).toMatchObject([{ id: 410, signature: footer, status: 'updated' }]);
		expect(woodpecker.sent('PATCH')).toMatchObject([
			{ path: '/v2/mailboxes/410', body: { footer } },
		]);
	});

	test.each([[undefined], [null], [''], [' '], [[]]])('%j never clears', async (text) => {
		expect((await run(update, [{ text }])).error.message).toContain("'Signature' has no value");
		expect(woodpecker.requests).toEqual([]);
	});
});

test("the picker lists the chosen account's sending mailboxes, and marks broken ones", async () => {
	woodpecker.company(501).mailboxes.push(...mailboxPair(1, 'Login refused'));
	const parameters = {
		resource: 'mailbox',
		operation: 'get',
		account: 'client',
		companyId: byId(501),
	};
	expect(await pick('searchMailboxes', parameters)).toEqual([
		{ name: 'sender1@example.com (not connected)', value: 1 },
		{ name: 'sender5010@example.com', value: 5010 },
	]);
});
