import { clientCell, sheetRow } from '../../nodes/Woodpecker/actions/guest/shared/sheetRow';
import { Roster } from '../../nodes/Woodpecker/api/roster';
import { user } from './requests';

describe('a row for a sheet', () => {
	test.each([
		...['=1+1', '+Ann', '-x', '@x', "'t", '007', '1e3', '1/2', 'True', 'false'].map((name) => [
			name,
			`'${name}`,
		]),
		['\t=1', "'=1"],
		...['Ann-Lee', '3M', 'Untrue', 'Trueman', 'Eve 2', ''].map((name) => [name, name]),
	])('writes %j as %j', (name, Name) =>
		expect(sheetRow('Acme', { ...user(1), name })).toEqual({
			Client: 'Acme',
			Email: 'guest1@example.com',
			Name,
			Permissions: 'none',
		}),
	);

	test('gives the ID of a client whose name would not lead back', () => {
		const clients = ['Acme', '=Sum', 'Twin', 'twin', '1', '#N/A', "'-x", '-x'].map((name, n) => ({
			id: n + 1,
			name,
		}));
		const roster = new Roster(clients, ({ name }) => name);
		expect(clients.map((one) => clientCell(one, roster))).toEqual([
			'Acme',
			"'=Sum",
			'3',
			'4',
			'5',
			'6',
			'7',
			'8',
		]);
	});
});

test("gives the ID of a client whose name is another's ID", () => {
	const clients = [
		{ id: 1, name: 'Acme' },
		{ id: 2, name: '1' },
	];
	expect(clientCell(clients[1], new Roster(clients, ({ name }) => name))).toBe('2');
});
