import { mailboxPair } from '../standIn/data';
import { useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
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
