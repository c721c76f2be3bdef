// The steps that a history is made of. Each is plain data, so that a failing history can be read.
import fc from 'fast-check';

import { CLIENT_IDS, NAMES, NO_GUEST } from './world';

const FAILURES = [
	{ reply: { status: 502 }, applied: true },
	{ reply: { status: 504 }, applied: true },
	{ reply: 'reset', applied: true },
	{ reply: { status: 502 }, applied: false },
	{ reply: { status: 504 }, applied: false },
	{ reply: 'reset', applied: false },
	{ reply: { status: 403 }, applied: false },
	{ reply: { status: 200, body: 'Down for maintenance.<br>Back soon.' }, applied: false },
	{ reply: { status: 200, body: '{"content": [' }, applied: true },
	{ reply: { status: 302 }, applied: true },
];

const oneOf = fc.constantFrom;
const weighted = (...choices) =>
	fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const stepOf = (kind, fields = {}) =>
	fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
const anyone = fc.nat(NAMES.length - 1);
/** Which of the earlier runs a step takes up, counted back from the latest. */
const back = oneOf(0, 0, 0, 1, 2);

const fault = fc.record({
	request: oneOf('write', 'write', 'write', 'guests', 'guests', 'clients'),
	client: oneOf(undefined, undefined, ...CLIENT_IDS),
	failure: oneOf(...FAILURES),
	after: oneOf(0, 0, 1, 2),
	// The node's own retries get past one failure, and only Retry On Fail gets past four.
	times: oneOf(Infinity, Infinity, 4, 1),
});

/** How a node is set, and what befalls its run. */
const circumstances = {
	onError: oneOf('stopWorkflow', 'stopWorkflow', 'continueRegularOutput', 'continueErrorOutput'),
	retryOnFail: oneOf(false, false, true),
	summary: fc.boolean(),
	verify: oneOf(false, false, true),
	skipFirstCheck: oneOf(false, false, true),
	faults: weighted([1, fc.constant([])], [4, fc.array(fault, { minLength: 1, maxLength: 2 })]),
	cancelAtWrite: weighted([6, fc.constant(undefined)], [1, oneOf(1, 2, 3)]),
};
const mostlyCalm = {
	...circumstances,
	faults: weighted([2, fc.constant([])], [1, circumstances.faults]),
	cancelAtWrite: weighted([2, fc.constant(undefined)], [1, circumstances.cancelAtWrite]),
};

const row = fc.record({
	who: anyone,
	about: weighted([20, oneOf('a guest', 'a guest', 'the guest above')], [1, oneOf('a stranger')]),
	permissions: weighted([20, oneOf('none', 'mailboxes', 'mailboxes')], [1, fc.constant('maybe')]),
	// Time passes in weeks, so no time zone decides whether one of these has passed.
	untilInDays: oneOf(undefined, undefined, 3, 3, 3, 10, -3),
});

const sheet = {
	operation: oneOf('updateGuestPermissions', 'sync', 'upsert'),
	rows: fc.array(row, { minLength: 2, maxLength: 6 }),
	newcomers: fc.array(row, { maxLength: 2 }),
	clientsBy: oneOf('clientName', 'clientName', 'clientId'),
	untilAs: oneOf('day', 'moment'),
	guestsPerRequest: oneOf(50, 1, 2),
};

const preview = (fields) => stepOf('dryRun', { ...mostlyCalm, ...sheet, ...fields });
const withBadRow = fc
	.tuple(row, sheet.rows)
	.map(([first, rest]) => [{ ...first, permissions: 'maybe' }, ...rest]);
const dryRun = weighted(
	[3, preview({})],
	[1, preview({ rows: withBadRow, onError: oneOf('continueRegularOutput') })],
	[
		1,
		preview({
			operation: oneOf('upsert'),
			rows: oneOf([]),
			newcomers: fc.array(row, { minLength: 1, maxLength: 2 }),
		}),
	],
);
const apply = stepOf('apply', {
	...mostlyCalm,
	back,
	answer: oneOf('approved', 'approved', 'approved', 'declined', 'timed out', 'waited', 'pasted'),
	between: oneOf(undefined, 'set', 'if'),
	isDragged: fc.boolean(),
});
const failing = (request, after, times = Infinity) =>
	fault.map((one) => [{ ...one, request, after, times }]);
const listRun = (fields) => stepOf('realRun', { ...circumstances, ...sheet, ...fields });
const revokeRun = (fields) =>
	stepOf('revokeEverywhere', { ...circumstances, who: fc.nat(4), ...fields });
const realRun = weighted(
	[3, listRun({})],
	[1, revokeRun({})],
	// Chance alone seldom brings these together.
	[1, revokeRun({ faults: failing('guests', 0) })],
	[1, listRun({ faults: failing('write', 0, 4), retryOnFail: oneOf(true) })],
	[2, listRun({ faults: failing('write', 1), guestsPerRequest: oneOf(1) })],
	[
		1,
		listRun({
			faults: failing('write', 1),
			operation: oneOf('sync'),
			onError: oneOf('continueErrorOutput'),
			summary: oneOf(false),
		}),
	],
);
const undo = stepOf('undo', { ...mostlyCalm, back, source: fc.nat(1) });
const event = weighted(
	[6, stepOf('timePasses', { weeks: oneOf(1, 2) })],
	[2, stepOf('guestLeaves', { who: anyone })],
	[5, stepOf('concernedGuestLeaves', { who: anyone })],
	[2, stepOf('guestJoins', { who: anyone, permissions: oneOf([], ['mailboxes']) })],
	[1, stepOf('invitationsAreAccepted')],
	[3, stepOf('accountIsSwapped')],
);

/** Steps that were drawn one by one would seldom put an Apply after a dry run. */
const meanwhile = fc.array(weighted([10, event], [1, realRun]), { maxLength: 3 });
const episode = weighted(
	[3, fc.tuple(dryRun, meanwhile, apply, meanwhile, apply)],
	[3, fc.tuple(realRun, meanwhile, undo)],
	[1, fc.tuple(fc.oneof(realRun, apply, undo))],
);

export const history = fc.record({
	standings: fc.array(oneOf('mailboxes', 'none', 'mailboxes', 'none', NO_GUEST), {
		minLength: NAMES.length,
		maxLength: NAMES.length,
	}),
	steps: fc.array(episode, { minLength: 1, maxLength: 3 }).map((episodes) => episodes.flat(2)),
});
