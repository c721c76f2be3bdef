import { CONTINUE, summary, useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const fates = async (parameters, items) => summary((await run(parameters, items, CONTINUE)).rows);

describe('an empty column inside a text', () => {
	const NO_VALUE = expect.stringContaining('has no value for one of its expressions');

	test.each(['={{ $json.Name }} Ltd', "={{ $json.Name + ' Ltd' }}"])(
		'fails the name %s of a new client',
		async (name) =>
			expect(
				await fates({ resource: 'company', operation: 'create', name }, [
					{ Name: '', City: 'Town' },
					{ City: 'Town' },
					{ Name: 'Acme' },
				]),
			).toEqual([NO_VALUE, NO_VALUE, 'created']),
	);

	test('does not if it may be left blank', async () =>
		expect(
			await fates(
				{ resource: 'company', operation: 'create', name: "=Acme {{ $json.Form ?? '' }}" },
				[{}],
			),
		).toEqual(['created']));

	test('fails a pattern also if code hides it', async () => {
		const entries = '={{ "%" + ($json.Name?.trim() || "") + "%.com" }}';
		expect(
			await fates({ resource: 'blacklist', operation: 'add', entryType: 'domains', entries }, [
				{ Name: '' },
			]),
		).toEqual([expect.stringContaining('lost its name')]);
	});

	test('fails the pattern of a blacklist that it stands in, and no other entry', async () => {
		const entries = '=%spam%, %{{ $json.Name }}%.com, {{ $json.Other }}';
		const add = { resource: 'blacklist', operation: 'add', entryType: 'domains', entries };
		expect(await fates(add, [{ Name: '', City: 'Town' }, { Name: 'acme' }])).toEqual([
			'blacklisted',
			NO_VALUE,
			'blacklisted',
			'blacklisted',
		]);
		expect(woodpecker.state.own.blacklist.domains).toEqual(['%spam%', '%acme%.com']);
	});
});
