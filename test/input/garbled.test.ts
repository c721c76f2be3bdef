// Another node may have read a file in the wrong encoding, and put � in place of some letters.
import { byId, guestsAsJson } from '../support/parameters';
import { useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const Email = 'guest7001@example.com';
const enrol = { resource: 'prospect', operation: 'addToCampaign', campaignId: byId(4101) };
const dragged = { ...enrol, email: '={{ $json.Email }}' };
const mapped = { ...enrol, inputMode: 'autoMap' };
const guest = { Client: 501, Email, Permissions: 'mailboxes' };
const writes = () => woodpecker.requests.filter(({ method }) => method !== 'GET');

test.each([
	['beside a dragged address', dragged, { Email, 'D�sinscrit': 'oui' }],
	['inside another column', mapped, { Email, details: { 'D�sabonn�': 'oui' } }],
	['of a note', mapped, { Email, Notes: 'nie kontaktowa�' }],
	['of a note beside a dragged address', dragged, { Email, Notes: 'nie kontaktowa�' }],
	['of a key in JSON', guestsAsJson([{ ...guest, 'G�ltig bis': '2020-01-31' }]), {}],
])('lost letters %s write nothing', async (_, parameters, item) => {
	const { error } = await run(parameters, [item]);
	expect(error.message).toContain('garbled characters');
	expect(writes()).toEqual([]);
});

test('a status that has lost letters grants nothing, and holds up no revocation', async () => {
	const Status = 'gek�ndigt';
	const leaver = { ...guest, Email: 'guest7002@example.com', Permissions: 'none', Status };
	const { error } = await run({ inputMode: 'autoMap' }, [{ ...guest, Status }, leaver]);
	expect(error.message).toContain('may have left');
	expect(woodpecker.permissionsOf(501, 7001)).toEqual([]);
	expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
});

test('lost letters in a column that decides nothing stop nothing', async () => {
	const { rows } = await run(mapped, [{ Email, Hobby: 'Fu�ball' }]);
	expect(rows).toMatchObject([{ status: 'added' }]);
});
