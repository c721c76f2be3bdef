import { setTimeout as sleep } from 'node:timers/promises';

import { countSharedAccounts } from '../../nodes/Woodpecker/transport/sharing';
import { person, useSheet } from '../actions/guest/sheet';
import { generatedCompanies } from '../standIn/data';
import { outcomeOf, startWorkflow } from '../support/engine';
import { CONTINUE, summary } from '../support/scenario';
import { chain } from '../support/workflows';

const { woodpecker, strictly } = useSheet('updateGuestPermissions');
const rowsFor = (n) =>
	woodpecker.state.companies.map(({ name, users }) => person(users[n].id, 'mailboxes', name));
const start = (rows, settings = {}) =>
	startWorkflow(
		chain({ parameters: { inputMode: 'autoMap' }, ...settings }),
		woodpecker.credential,
		rows,
	);

async function afterRequests(count) {
	while (woodpecker.requests.length < count) await sleep(2);
}

beforeEach(() => {
	woodpecker.state.companies = generatedCompanies(20, 6);
	woodpecker.latencyMs = 5;
});

afterEach(() => expect(countSharedAccounts()).toBe(0));

test('a small run does not wait for a large one', async () => {
	woodpecker.state.companies = generatedCompanies(50, 2);
	const large = strictly(rowsFor(0));
	await afterRequests(10);
	await strictly(rowsFor(1).slice(0, 1));
	expect(woodpecker.guestsWithAccess).toBeLessThan(25);
	await large;
});

test('a run that is cancelled, or fails, disturbs no other', async () => {
	woodpecker.fault({ on: /^PUT.*\/20\//, reply: { status: 403 } });
	const cancelled = start(rowsFor(0).slice(0, 19));
	const others = [strictly(rowsFor(1).slice(19)), strictly(rowsFor(2).slice(0, 19))];
	await afterRequests(12);
	cancelled.cancel();
	const [failed, whole] = await Promise.all(others);
	expect([failed.error.httpCode, summary(whole.rows)]).toEqual(['403', Array(19).fill('updated')]);
});

test('a grant that waits for Retry On Fail does not outlast a later revocation', async () => {
	woodpecker.fault({ on: /^PUT/, times: 1, reply: { status: 403 } });
	const [row] = rowsFor(0);
	const granting = start([row], { retryOnFail: true, waitBetweenTries: 1500 });
	await afterRequests(3);
	await strictly([{ ...row, Permissions: 'none' }]);
	expect([summary(outcomeOf(await granting).rows), woodpecker.guestsWithAccess]).toEqual([
		['skipped'],
		0,
	]);
});

test('with a key that stops working, Revoke Everywhere gives each person one error', async () => {
	woodpecker.fault({ on: /users/, reply: { status: 401 } });
	const { rows } = await strictly(
		rowsFor(0),
		{ operation: 'revokeEverywhere', email: '={{ $json.Email }}' },
		CONTINUE,
	);
	expect(rows).toEqual(Array(20).fill({ error: expect.stringMatching(/"Client 1".*"Client 20"/) }));
});
