import { checkApprovers } from '../../nodes/Woodpecker/earlierNodes/approval';
import { AT_FIRST, person, useMemory } from './inMemory';
import { saying, told } from './requests';
import { upstreamFrom } from './wiring';

const SUMMARY = { changes: 'woodpecker-changes-2-x' };
const SEND_AND_WAIT = { type: 'slack', parameters: { operation: 'sendAndWait' } };
const GUESTS = { type: 'woodpecker', parameters: { resource: 'guest', operation: 'sync' } };
const answer = (data) => ({ data });
const holdsChanges = (items) => items.includes(SUMMARY);

/** By their names without a digit. A node without `gives` passes its input on. */
const NODES = {
	preview: { ...GUESTS, gives: SUMMARY },
	otherRun: { ...GUESTS, gives: { changes: 'woodpecker-changes-2-y' } },
	loop: { type: 'splitInBatches' },
	offPreview: { ...GUESTS, disabled: true, gives: SUMMARY },
	getMany: { ...GUESTS, parameters: { resource: 'guest', operation: 'getAll' }, gives: SUMMARY },
	prospects: { ...GUESTS, parameters: { resource: 'prospect' }, gives: SUMMARY },
	otherApp: { ...GUESTS, type: 'otherApp', gives: SUMMARY },
	table: { type: 'dataTable', gives: SUMMARY },
	trigger: { type: 'formTrigger', gives: {} },
	yes: { ...SEND_AND_WAIT, gives: answer({ approved: true }) },
	no: { ...SEND_AND_WAIT, gives: answer({ approved: false }) },
	timeOut: SEND_AND_WAIT,
	mailFailed: { ...SEND_AND_WAIT, gives: { error: 'Not sent' } },
	customForm: { ...SEND_AND_WAIT, gives: answer({ approved: 'Yes' }) },
	chat: { type: 'chat', parameters: { waitUserReply: true }, gives: { chatInput: 'no' } },
	form: { type: 'form', gives: { Decision: 'Change nothing' } },
	formTimeOut: { type: 'form' },
	formEnding: { type: 'form', parameters: { operation: 'completion' } },
	pasted: { type: 'form', gives: { Changes: SUMMARY.changes } },
	timedWait: { type: 'wait', parameters: { resume: 'timeInterval' } },
	webhookWait: { type: 'wait', parameters: { resume: 'webhook' }, gives: { query: {} } },
	formWait: { type: 'wait', parameters: { resume: 'form' }, gives: { Decision: 'No' } },
	notAWait: { type: 'set', parameters: { resume: 'form' } },
	subWorkflowNo: { type: 'executeWorkflow', gives: answer({ approved: false }) },
	subWorkflowYes: { type: 'executeWorkflow', gives: answer({ approved: true }) },
	subWorkflowOther: { type: 'executeWorkflow', gives: { done: true } },
	emptyIf: { type: 'if', gives: {} },
	newerIf: { type: 'if', typeVersion: 9 },
	offIf: { type: 'if', disabled: true },
};

/** `chains` are lines such as "preview > no > apply". "!" marks a node that gave nothing, and "?" one that has not run. */
function objection(chains, wiring = {}, earlier = {}) {
	const inputs = {};
	const outputs = {};
	const nodeOf = (name) => ({ type: name, parameters: {}, ...NODES[name.replace(/\d$/, '')] });
	for (const chain of chains.split('; ')) {
		let previous;
		for (const step of chain.split(' > ')) {
			const [, name, mark] = /^(\w+)([!?]?)$/.exec(step);
			if (previous) (inputs[name] ??= []).push([{ node: previous, index: 0 }]);
			if (!(name in outputs))
				outputs[name] = mark ? { '!': [] }[mark] : [nodeOf(name).gives ?? outputs[previous]?.[0]];
			previous = name;
		}
	}
	const nodes = Object.keys(outputs).map((name) => ({ name, ...nodeOf(name) }));
	const itemsOf = (name) =>
		[...(earlier[name] ?? []), ...(outputs[name] ? [outputs[name]] : [])].map((rows) => [
			rows.map((json) => ({ json })),
		]);
	const { problem: found, warnings } = checkApprovers(
		upstreamFrom('apply', nodes, inputs, itemsOf),
		{
			arrivedBy: inputs.apply[0][0],
			holdsChanges,
			changesPrefix: 'woodpecker-changes',
			...wiring,
		},
	);
	return told(() => found) ?? warnings[0];
}

test.each([
	'preview > apply',
	'preview > yes > apply',
	'preview > yes > if > set > apply',
	'preview > timedWait > notAWait > formEnding > apply',
	'preview > subWorkflowYes > apply',
	'preview > subWorkflowOther > apply',
	...['if', 'switch', 'filter'].map((type) => `preview > customForm > ${type} > set > apply`),
	'preview > form > webhookWait > if > apply',
	'trigger > no > preview > apply',
	'otherRun > no > preview > apply',
	'trigger > form > preview > set > apply',
	'trigger > pasted > apply',
	'preview > merge > apply; preview > no? > merge',
	'preview > apply; preview > no > apply',
	'table > set > apply > yes > set',
])('%s applies', (chains) => expect(objection(chains)).toBeUndefined());

test.each([
	['preview > no > apply', /declined.*"no"/],
	['preview > no > set > if > apply', /declined/],
	['preview > no > yes > apply', /declined/],
	['preview > no > timeOut > apply', /declined/],
	['table > no > apply', /declined/],
	['trigger > no > table > apply', /declined/],
	['trigger > pasted > apply; table > pasted', /Put an If node/],
	['preview > timeOut > apply; trigger > timeOut', /no answer/],
	['preview > no > otherRun > apply', /declined/],
	['preview > subWorkflowNo > apply', /declined/],
	...['getMany', 'prospects', 'otherApp', 'offPreview'].map((one) => [
		`table > no > ${one} > apply`,
		/declined/,
	]),
	['preview > merge > apply; preview > no > if! > set? > merge', /declined/],
	['preview > timeOut > apply', /"timeOut" gave no answer.*changed.$/],
	['preview > yes > yes2 > apply', /"yes2" gave no answer.*Edit Fields/],
	['preview > no > preview2 > apply', /declined/],
	['preview > yes > if > timeOut > apply', /no answer/],
	['preview > formTimeOut > if > apply', /no answer/],
	['table > formTimeOut > apply', /no answer/],
	['preview > mailFailed > if > apply', /no answer/],
	['preview > merge > apply; preview > yes! > merge', /no answer/],
	['preview > merge > timeOut > apply; trigger? > timeOut', /no answer/],
	...['customForm', 'chat', 'form', 'webhookWait', 'formWait'].map((one) => [
		`preview > ${one} > apply`,
		/Put an If node/,
	]),
	['preview > customForm > emptyIf > apply', /Always Output Data/],
	['preview > if > form > apply', /Put an If node/],
	['preview > form > offIf > apply', /Put an If node/],
	['preview > form > pasted > apply', /Put an If node/],
	['table > pasted > apply', /Put an If node/],
	['table > form > apply', /Put an If node/],
	['preview > form > if > merge > apply; form > merge', /Put an If node/],
	['preview > merge > apply; preview > form > if! > merge', /Put an If node/],
])('%s does not', (chains, cause) => expect(objection(chains)).toEqual(saying(cause)));

test.each([
	['if', {}, saying('Nothing checks')],
	['switch', {}, undefined],
	['switch', { 1: {} }, saying('Nothing checks')],
])('two outputs of %s lead here, with %j', (type, gives, expected) => {
	const items = {
		preview: SUMMARY,
		customForm: NODES.customForm.gives,
		if: NODES.customForm.gives,
	};
	const from = (node, ...outputs) => [outputs.map((index) => ({ node, index }))];
	const inputs = {
		customForm: from('preview', 0),
		if: from('customForm', 0),
		apply: from('if', 0, 1),
	};
	const nodes = Object.keys(items).map((name) => ({ name, type, ...NODES[name] }));
	const itemsOf = (name) => [[0, 1].map((index) => [{ json: gives[index] ?? items[name] }])];
	const wiring = { arrivedBy: { node: 'if', index: 1 }, holdsChanges };
	const upstream = upstreamFrom('apply', nodes, inputs, itemsOf);
	expect(checkApprovers(upstream, wiring).problem?.message).toEqual(expected);
});

test('a newer If decides as the newest that was checked, with a warning', () =>
	expect(objection('preview > customForm > newerIf > apply')).toMatch(/^"newerIf" is version 9/));

test('an earlier round of a loop counts only if the loop has collected it', () => {
	const earlier = { yes: [[answer({ approved: false })]] };
	expect([
		objection('preview > loop > yes > apply > loop', {}, earlier),
		objection('preview > loop > apply; loop > yes > loop', {}, earlier),
	]).toEqual([undefined, saying('declined')]);
});

test('one decline among the answers of a round is enough', () => {
	const earlier = { yes: [[answer({ approved: true }), answer({ approved: false })]] };
	expect(objection('preview > loop > apply; loop > yes > loop', {}, earlier)).toContain('declined');
});

test('outside a loop too, only the last round of a node counts', () =>
	expect(
		objection('preview > yes > set > apply', {}, { yes: [[answer({ approved: false })]] }),
	).toBeUndefined());

test('a run that gave the changes in one of its rounds starts their way', () =>
	expect(objection('otherRun > no > preview > apply', {}, { preview: [[{}]] })).toBeUndefined());

test('Undo may follow a decline, but only behind an If', () => {
	const undo = (chains) => objection(chains, { mayFollowDecline: true });
	expect([undo('preview > no > if > apply'), undo('preview > no > apply')]).toEqual([
		undefined,
		saying('declined'),
	]);
});

describe('in a run', () => {
	const { woodpecker, run, summaryOf } = useMemory();
	const behind = (summary, approved, ...more) => ({
		before: [
			{ name: 'Preview', ...GUESTS, items: [summary] },
			{ name: 'Ask', ...SEND_AND_WAIT, items: [answer({ approved })] },
			...more.map((type) => ({ name: type, type, items: [answer({ approved })] })),
		],
	});

	test('Apply follows the answer, with or without an If', async () => {
		const summary = await summaryOf({ dryRun: true }, [person(7001)]);
		const apply = { operation: 'applyChanges', changes: summary.changes };
		for (const more of [[], ['if']])
			expect((await run(apply, [{}], behind(summary, false, ...more))).error).toMatch(
				/declined.*Nothing was changed/,
			);
		expect(woodpecker.holders).toEqual(AT_FIRST);
		await run(apply, [{}], behind(summary, true));
		expect(woodpecker.holders).toEqual([7001, ...AT_FIRST]);
	});

	test('only the run that made the changes starts their way', async () => {
		const summary = await summaryOf({ dryRun: true }, [person(7001)]);
		const other = await summaryOf({ dryRun: true }, [person(7003)]);
		const apply = { operation: 'applyChanges', changes: summary.changes };
		const between = (first, second) => ({
			before: [...behind(first, false).before, { name: 'Second', ...GUESTS, items: [second] }],
		});
		for (const second of [other, { unreadable: true }])
			expect((await run(apply, [{}], between(summary, second))).error).toContain('declined');
		await run(apply, [{}], between(other, summary));
		expect(woodpecker.holders).toEqual([7001, ...AT_FIRST]);
	});

	test('if n8n does not show its connections, Apply refuses and Undo runs', async () => {
		const { changes } = await summaryOf({ dryRun: true }, [person(7001)]);
		const hidden = { ...behind({ changes }, true), context: { getConnections: undefined } };
		const { error } = await run({ operation: 'applyChanges', changes }, [{}], hidden);
		expect([error, woodpecker.holders]).toEqual([saying(/cannot see.*does not show/), AT_FIRST]);

		const done = await summaryOf({}, [person(7001)]);
		await run({ operation: 'undoChanges', changes: done.changes }, [{}], hidden);
		expect(woodpecker.holders).toEqual(AT_FIRST);
	});

	test('Undo follows an If', async () => {
		const summary = await summaryOf({}, [person(7001)]);
		const undo = { operation: 'undoChanges', changes: summary.changes };
		expect((await run(undo, [{}], behind(summary, false))).error).toContain('declined');
		await run(undo, [{}], behind(summary, false, 'if'));
		expect(woodpecker.holders).toEqual(AT_FIRST);
	});
});

test('an If decides for its own branch only', () =>
	expect(
		objection('preview > form > if > merge > apply; preview > emptyIf > merge'),
	).toBeUndefined());
