import { generatedCompanies } from '../../standIn/data';
import { row, updateFromColumns } from '../../support/parameters';
import { CONTINUE, summary } from '../../support/scenario';
import { B, person, useSheet } from './sheet';

const { woodpecker, apply, holders } = useSheet('updateGuestPermissions');
const REFUSED = 'Too many guests would lose access';
const twoLosers = [
	person(7001),
	person(7002, 'none'),
	person(7002, 'none'),
	person(7003, 'none'),
	person(7002, 'none', B),
];

describe.each(['updateGuestPermissions', 'upsert'])('%s', (operation) => {
	test('over the limit, it sends nothing', async () => {
		const input = [...twoLosers, { ...person(1), Name: 'New' }].slice(
			0,
			operation === 'upsert' ? 6 : 5,
		);
		const parameters = { operation, options: { maxRevocations: 1 } };
		const { error } = await apply(input, parameters, {});
		expect(error.description).toContain(
			`2 guests would lose a permission, and the limit is 1: guest7002@example.com at "Example Client A"`,
		);
		const { rows } = await apply(input, parameters);
		expect(summary(rows)).toEqual(input.map(() => REFUSED));
		expect(woodpecker.log.filter((line) => !line.startsWith('GET'))).toEqual([]);
	});

	test('a dry run shows the rows, and says that a real one would be refused', async () => {
		const { rows, hints } = await apply(twoLosers, {
			operation,
			options: { maxRevocations: 0, dryRun: true },
		});
		expect(rows[1]).toMatchObject({ status: 'would_update', change: 'Mailboxes would be revoked' });
		expect(hints.at(-1)).toContain('A real run would be refused. 2 guests');
	});
});

test.each([false, true])(
	'with trusted IDs, everyone who is given none counts (dry run: %s)',
	async (dryRun) => {
		const parameters = {
			inputMode: 'fields',
			...updateFromColumns({ options: { trustIds: true, maxRevocations: 1, dryRun } }),
		};
		const { rows, hints } = await apply(
			[row(501, 7001, 'none'), row(501, 7003, 'none')],
			parameters,
		);
		expect(dryRun ? hints.at(-1) : rows[0].error).toContain('2 guests would lose');
	},
);

test('Retry On Fail does not get past it in instalments', async () => {
	woodpecker.state.companies = generatedCompanies(2, 3);
	const input = woodpecker.state.companies.flatMap(({ name, users }) =>
		users.map((user) =>
			person(Object.assign(user, { guest_permissions: ['mailboxes'] }).id, 'none', name),
		),
	);
	woodpecker.fault({ on: /\/1\/users/, times: 1, reply: { status: 403 } });
	const { rows } = await apply(
		input,
		{ options: { maxRevocations: 4 } },
		{ ...CONTINUE, retryOnFail: true, waitBetweenTries: 1 },
	);
	expect(summary(rows)).toEqual([...Array(3).fill(REFUSED), ...Array(3).fill('updated')]);
	expect(holders()).toHaveLength(3);
});

test.each([-1, 1.5, '={{ $json.typo }}'])('the limit %j is refused', async (maxRevocations) => {
	expect((await apply(twoLosers, { options: { maxRevocations } })).rows[0].error).toContain(
		"'Max Revocations'",
	);
});
