// Every version of the node has one form and one behaviour, and opens what it has stored.
import { NodeHelpers } from 'n8n-workflow';

import { Woodpecker } from '../nodes/Woodpecker/Woodpecker.node.ts';
import { A, AT_FIRST, B, person, useSheet } from './actions/guest/sheet';
import { loadWorkflow, outcomeOf, startWorkflow } from './support/engine';
import { allOperations } from './support/operations';
import { byEmail, byId } from './support/parameters';
import { CONTINUE, summary } from './support/scenario';
import { chain } from './support/workflows';

const { woodpecker, run, holders } = useSheet('updateGuestPermissions');
const { description } = new Woodpecker();
const VERSIONS = [1, 1.1, 1.2, 1.3, 1.4];
const EMAIL = 'guest7002@example.com';
const writes = () => woodpecker.log.filter((line) => !line.startsWith('GET'));

const opened = (parameters, typeVersion) =>
	loadWorkflow(chain({ parameters, typeVersion })).getNode('Step 1');

/** What the editor stores after it has opened a node: only what is shown, and no defaults. */
function savedAgain(parameters, typeVersion) {
	const node = opened(parameters, typeVersion);
	const { properties } = description;
	return NodeHelpers.getNodeParameters(
		properties,
		node.parameters,
		false,
		false,
		node,
		description,
	);
}

function shownFields(parameters, typeVersion) {
	const node = opened(parameters, typeVersion);
	const shown = (fields) =>
		fields.filter(
			(field) =>
				field.type !== 'hidden' &&
				NodeHelpers.displayParameter(node.parameters, field, node, description),
		);
	return shown(description.properties).map((field) =>
		field.type === 'collection' ? { ...field, options: shown(field.options) } : field,
	);
}

const namesOf = (fields) => fields.map(({ name }) => name);
const isNotice = ({ name }) => name === 'untouchedNotice';

test('all five versions open', () => expect(description.version).toEqual(VERSIONS));

test('all versions do the same with an opt-out, an empty cell, an expired row and a leaver', async () => {
	const leads = [
		{ Email: 'out@example.com', Status: 'Unsubscribed' },
		{ Email: 'in@example.com', Status: '' },
	];
	const guests = [
		{ ...person(7002, ''), Until: '', Status: 'Active' },
		{ ...person(7002, 'mailboxes', B), Until: '2020-01-31', Status: 'Active' },
		{ ...person(7003), Until: '', Status: 'Terminated' },
		{ ...person(7001), Until: '', Status: 'Active' },
	];
	const results = [];
	for (const typeVersion of VERSIONS) {
		woodpecker.reset();
		const play = async (parameters, items) => {
			const settings = { typeVersion, ...CONTINUE };
			const { rows, hints } = await run({ inputMode: 'autoMap', ...parameters }, items, settings);
			return { rows, hints };
		};
		const add = { resource: 'prospect', operation: 'addToCampaign', campaignId: byId(4101) };
		results.push({
			leads: await play(add, leads),
			guests: await play({}, guests),
			enrolled: woodpecker.state.own.prospects.map(({ email }) => email),
			holders: holders(),
			requests: woodpecker.log.toSorted(),
		});
	}
	expect(results[0]).toMatchObject({
		leads: { rows: [{ status: 'skipped' }, { status: 'added' }] },
		guests: {
			rows: [
				{ error: expect.stringContaining("'Permissions' is empty") },
				{ company: B, change: 'Mailboxes revoked (access expired after 2020-01-31)' },
				{ error: expect.stringContaining('Terminated') },
				{ company: A, id: 7001, change: 'Mailboxes granted' },
			],
		},
		enrolled: ['in@example.com'],
		holders: [7001, 7002, 7006],
	});
	expect(results).toEqual(VERSIONS.map(() => results[0]));
});

describe('the form', () => {
	const forms = allOperations().flatMap(({ resource, operation, fields }) => {
		const modes = fields.find(({ name }) => name === 'inputMode')?.options ?? [{}];
		return modes.map(({ value: inputMode }) => ({ resource, operation, inputMode }));
	});

	test('says only in version 1 that untouched Permissions mean none', () =>
		expect(
			VERSIONS.flatMap((version) =>
				forms
					.filter((form) => shownFields(form, version).some(isNotice))
					.map((form) => [version, ...Object.values(form)].join(' ')),
			).sort(),
		).toEqual(['1 guest updateGuestPermissions fields', '1 guest upsert fields']));

	test.each(VERSIONS.slice(0, -1))('of version %s is otherwise the newest', (version) => {
		for (const form of forms) {
			const isStoredOnly = (field) =>
				isNotice(field) || (form.operation === 'copy' && field.name === 'mailboxIds');
			const withoutDryRun = (field) =>
				field.type === 'collection'
					? { ...field, options: field.options.filter(({ name }) => name !== 'dryRun') }
					: field;
			const fields = shownFields(form, version)
				.filter((field) => !isStoredOnly(field))
				.map(withoutDryRun);
			expect(fields).toEqual(shownFields(form, 1.4));
		}
	});

	// The editor resolves an expression before it tests a condition, so no condition on the value would show it.
	test.each([1, 1.1, 1.2])(
		'of version %s has Dry Run under Options, whatever its value',
		(version) => {
			const { options } = shownFields({}, version).find(({ type }) => type === 'collection');
			expect(namesOf(options).filter((name) => name === 'dryRun')).toHaveLength(1);
		},
	);

	test('of a new node has one guest, and asks for the client before the guest', () => {
		const node = opened({}, 1.4);
		const issues = () =>
			NodeHelpers.getNodeParametersIssues(description.properties, node, description).parameters;
		expect([node.parameters.guests.guest.length, Object.keys(issues())]).toEqual([
			1,
			['companyId'],
		]);
		node.parameters.companyId = byId(501);
		expect(issues().guestId).toEqual(['Parameter "Guest" is required.']);
	});

	test('offers Verify switched on', () => {
		const { options } = shownFields({}, 1.4).find(({ name }) => name === 'options');
		expect(options.find(({ name }) => name === 'verify').default).toBe(true);
	});

	test('of a new node offers neither the option Dry Run nor the dropdown of mailboxes', () => {
		const fields = forms.flatMap((form) => shownFields(form, 1.4));
		const options = fields.flatMap((field) => (field.type === 'collection' ? field.options : []));
		expect(namesOf(options)).not.toContain('dryRun');
		const copy = namesOf(shownFields({ resource: 'campaign', operation: 'copy' }, 1.4));
		expect([copy.includes('mailboxes'), copy.includes('mailboxIds')]).toEqual([true, false]);
	});
});

describe.each([
	['as it was stored', (parameters) => parameters],
	['after the editor has saved it again', savedAgain],
])('a node %s', (_, store) => {
	const runStored = (parameters, typeVersion, items = [{}]) =>
		run(store(parameters, typeVersion), items, { typeVersion });

	describe('with untouched Permissions', () => {
		const untouched = (operation) => ({
			operation,
			inputMode: 'fields',
			companyId: byId(501),
			guests: { guest: [operation === 'upsert' ? { email: EMAIL } : { guestId: byEmail(EMAIL) }] },
		});

		// Update is the default operation, which n8n does not store.
		test.each([undefined, 'upsert'])('revokes in version 1 (%s)', async (operation) => {
			expect([(await runStored(untouched(operation), 1)).rows, holders()]).toMatchObject([
				[{ id: 7002, change: 'Mailboxes revoked' }],
				[7005, 7006],
			]);
		});

		test.each([
			['sync', VERSIONS],
			['updateGuestPermissions', VERSIONS.slice(1)],
			['upsert', VERSIONS.slice(1)],
		])('is refused in %s of the versions %j', async (operation, versions) => {
			for (const version of versions) {
				const { error } = await runStored(untouched(operation), version);
				expect([error.message, error.description, writes()]).toEqual([
					expect.stringContaining('Nothing is chosen'),
					expect.stringContaining('choose None'),
					[],
				]);
			}
		});
	});

	describe('with the option Dry Run', () => {
		const leaver = [person(7002, 'none')];
		const sheet = (operation) => ({ operation, inputMode: 'autoMap' });
		const recorded = (status, previous_permissions, permissions) => [
			{ status, company_id: 501, id: 7002, previous_permissions, permissions },
		];

		test.each([
			['Update', sheet('updateGuestPermissions'), leaver, 'would_update'],
			['Invite or Update', sheet('upsert'), leaver, 'would_update'],
			['Sync', sheet('sync'), leaver, 'would_update'],
			['Invite', sheet('invite'), [{ ...person(1), Name: 'New' }], 'would_invite'],
			['Revoke Everywhere', { operation: 'revokeEverywhere', email: EMAIL }, [{}], 'would_update'],
			[
				'Apply Changes',
				{ operation: 'applyChanges' },
				recorded('would_update', ['mailboxes'], []),
				'would_update',
			],
			[
				'Undo Changes',
				{ operation: 'undoChanges' },
				recorded('updated', [], ['mailboxes']),
				'would_update',
			],
			[
				'Add to Campaign',
				{ resource: 'prospect', ...sheet('addToCampaign'), campaignId: byId(4101) },
				[{ Email: 'lead@example.com' }],
				'would_add',
			],
			[
				'Reply',
				{ resource: 'message', operation: 'reply', messageId: '71', body: 'Hi' },
				[{}],
				'would_send',
			],
		])('stays dry in %s, and shows the option', async (_, parameters, items, status) => {
			const dry = { ...parameters, options: { dryRun: true } };
			for (const version of VERSIONS) {
				const { error, rows } = await runStored(dry, version, items);
				expect([error, rows[0]?.status, writes()]).toEqual([undefined, status, []]);
				const { options } = shownFields(store(dry, version), version).find(
					({ name }) => name === 'options',
				);
				expect(namesOf(options)).toContain('dryRun');
			}
			expect(holders()).toEqual(AT_FIRST);
			await runStored({ ...parameters, options: { dryRun: false } }, 1, items);
			expect(writes()).not.toEqual([]);
		});
	});

	test.each([[[5020]], ['sender5020@example.com'], ['={{ $json.mailbox }}']])(
		"keeps and shows Copy's mailboxes %j",
		async (mailboxIds) => {
			const copy = {
				resource: 'campaign',
				operation: 'copy',
				campaignId: byId(4101),
				targetCompanyId: byId(502),
				mailboxIds,
			};
			for (const version of VERSIONS) {
				const stored = store(copy, version);
				expect(opened(stored, version).parameters.mailboxIds).toEqual(mailboxIds);
				expect(namesOf(shownFields(stored, version)).includes('mailboxIds')).toBe(version < 1.4);
				expect((await runStored(copy, version, [{ mailbox: 5020 }])).rows).toMatchObject([
					{ company_id: 502, email_account_ids: [5020] },
				]);
			}
		},
	);

	test.each(['71', '={{ $json.id }}'])('replies to the message %j', async (messageId) => {
		const reply = { resource: 'message', operation: 'reply', messageId, body: 'Hi' };
		for (const version of VERSIONS) {
			woodpecker.reset();
			const { rows } = await runStored(reply, version, [{ id: 71 }]);
			expect([rows, woodpecker.state.own.repliedTo]).toMatchObject([
				[{ message_id: 71, status: 'sent' }],
				['lead71@example.com'],
			]);
		}
	});
});

test('a credential that has only its key and its address may write', async () => {
	const { apiKey, baseUrl } = woodpecker.credential;
	const workflow = chain({ parameters: { inputMode: 'autoMap' }, typeVersion: 1 });
	const { rows } = outcomeOf(await startWorkflow(workflow, { apiKey, baseUrl }, [person(7001)]));
	expect([summary(rows), holders()]).toEqual([['updated'], [7001, ...AT_FIRST]]);
});
