import fc from 'fast-check';

import { fillTemplate } from '../../nodes/Woodpecker/values/mailText';
import { loadWorkflow, outcomeOf, startWorkflow } from '../support/engine';
import { asClient } from '../support/operations';
import { byId } from '../support/parameters';
import { CONTINUE, useWoodpecker } from '../support/scenario';
import { builtIn, chain } from '../support/workflows';

const { woodpecker, run } = useWoodpecker();
const writes = () => woodpecker.requests.filter(({ method }) => method !== 'GET');
const stepJson = (text) =>
	`={"type": "EMAIL", "delivery_time": {"MONDAY": [{"from": "09:00", "to": "10:00"}]}, "body": {"versions": [{"message": "${text.slice(1).replaceAll('"', '\\"')}"}]} }`;

const CAMPAIGN_FIELDS = {
	'Create: subject': [
		'campaign',
		'create',
		(subject) => ({ steps: { step: [{ subject, message: 'Hi' }] } }),
	],
	'Create: message': [
		'campaign',
		'create',
		(message) => ({ steps: { step: [{ subject: 'Hi', message }] } }),
	],
	'Add Step: subject': ['campaign', 'addStep', (subject) => ({ subject })],
	'Add Step: message': ['campaign', 'addStep', (message) => ({ message })],
	'Add Step: JSON': [
		'campaign',
		'addStep',
		(text) => ({ inputMode: 'json', stepJson: stepJson(text) }),
	],
	'Update Step: subject': ['campaign', 'updateStep', (subject) => ({ subject })],
	'Update Step: message': ['campaign', 'updateStep', (message) => ({ message })],
	Signature: ['mailbox', 'updateSignature', (signature) => ({ signature })],
};
const REPLY_FIELDS = {
	'Reply: body': ['message', 'reply', (body) => ({ body })],
	'Reply: subject': ['message', 'reply', (subject) => ({ options: { subject } })],
};

/** Gives the row's error, the hints, and all that was written, as one text. */
async function mail([resource, operation, parametersWith], text, json = {}) {
	woodpecker.reset();
	const parameters = { ...asClient(resource, operation, byId(501)), ...parametersWith(text) };
	const { rows, hints } = await run(parameters, [{ n: 1, ...json }], CONTINUE);
	return { error: rows[0].error, hints, sent: JSON.stringify(writes().map(({ body }) => body)) };
}

describe.each(Object.entries({ ...CAMPAIGN_FIELDS, ...REPLY_FIELDS }))('%s', (_, field) => {
	test('a hole fails the row before anything is written', async () => {
		for (const answer of [undefined, null, NaN, { text: 'a' }, [{}]]) {
			const { error, sent } = await mail(field, '=Hi, {{ $json.answer }}', { answer });
			expect([error, sent]).toEqual([expect.stringContaining('{{ $json.answer }} gave'), '[]']);
		}
	});

	test('an empty column fails, and shows the way out', async () => {
		const text = '=Hi, {{ $json.ps }}!';
		expect((await mail(field, text, { ps: '' })).error).toContain("write {{ $json.ps ?? '' }}");
	});

	test('a blank on purpose and a zero go through, and data is not evaluated', async () => {
		const { sent } = await mail(
			field,
			"=Hi{{ $json.ps ?? '' }} {{ $json.zero }} {{ $json.code }}",
			{ zero: 0, code: '{{ $json.n }}' },
		);
		expect(sent).toContain('Hi 0 {{ $json.n }}');
	});
});

describe.each(Object.entries(CAMPAIGN_FIELDS))('%s', (_, field) => {
	test.each([
		[
			'=Hi {{FIRST_NAME | "there"}}, from {{ $json.Client }}',
			'Hi {{FIRST_NAME | \\"there\\"}}, from Acme',
		],
		['={{CLICK=https://example.com/{{ $json.Client }}}}', '{{CLICK=https://example.com/Acme}}'],
		["={{ '{' + '{FIRST_NAME}' + '}' }} of {{ $json.Client }}", '{{FIRST_NAME}} of Acme'],
	])('%s keeps its snippet', async (text, expected) => {
		const { sent, hints } = await mail(field, text, { Client: 'Acme' });
		expect([sent, hints]).toEqual([expect.stringContaining(expected), []]);
	});

	test('an unknown snippet gets a hint', async () => {
		expect((await mail(field, '=Hi {{firstName}}')).hints).toEqual([
			expect.stringContaining('Did you mean {{FIRST_NAME}}?'),
		]);
	});
});

describe.each(Object.entries(REPLY_FIELDS))('%s', (_, field) => {
	test.each([
		'Hi {{FIRST_NAME}}',
		'=Hi {{firstName}}',
		'Hi {{ first name }}',
		'={{ $json.draft }}',
	])('%s is refused', async (text) => {
		const { error, sent } = await mail(field, text, { draft: 'Hi {{firstName}}' });
		expect([error, sent]).toEqual([expect.stringContaining('holds a snippet'), '[]']);
	});
});

test.each([
	'"Doe, Sam" <sam@example.com>; kim@example.com',
	'"Doe; Sam" <sam@example.com>, Kim <kim@example.com>,',
	'Doe, Sam <sam@example.com>; "kim@example.com" <kim@example.com>',
	'sam@example.com <sam@example.com>, kim@example.com',
])('CC and BCC take %s', async (list) => {
	await mail(['message', 'reply', (cc) => ({ options: { cc, bcc: cc } })], list);
	const both = 'sam@example.com,kim@example.com';
	expect(writes()[0].body).toMatchObject({ cc: both, bcc: both });
});

test('text without holes comes out as n8n writes it, with each expression evaluated once', () => {
	const { expression } = loadWorkflow(chain({ parameters: {} }));
	const json = { text: 'a {{ b }}', zero: 0, list: ['x', 'y'] };
	const byEngine = (stored) =>
		expression.getParameterValue(stored, null, 0, 0, 'Step 1', [{ json }], 'manual', {});
	const expressions = [
		'{{ $json.text }}',
		'{{$json.zero}}',
		'{{ $json.list }}',
		'{{ 1 > 2 }}',
		'{{ DateTime.fromMillis(0) }}',
	];
	const piece = fc.constantFrom(...expressions, 'a', ' ', '\n', '} }', '{ ', '\\\\ ', '"');
	const property = fc.property(fc.array(piece), (pieces) => {
		const stored = `=Hi ${pieces.join('')}`;
		const evaluate = jest.fn((placeholder) => byEngine(`=${placeholder}`));
		expect(fillTemplate(stored, 'Body', evaluate)).toBe(byEngine(stored));
		expect(evaluate).toHaveBeenCalledTimes(
			pieces.filter((one) => expressions.includes(one)).length,
		);
	});
	fc.assert(property, { seed: 14, numRuns: 300 });
});

describe('an expression is judged by what it gives', () => {
	const row = {
		Name: '',
		"Who's this": '',
		vip: false,
		junk: 'NULL',
		word: 'null hypothesis',
		ada: '="Ada"',
	};
	async function reply(code) {
		woodpecker.reset();
		const parameters = { ...asClient('message', 'reply', byId(501)), body: `=Hi {{ ${code} }}!` };
		const workflow = chain(builtIn('Get row(s) in sheet', 'googleSheets', 4), {
			parameters,
			...CONTINUE,
		});
		const { rows } = outcomeOf(await startWorkflow(workflow, woodpecker.credential, [row]));
		return rows[0].error ?? /Hi .*!/.exec(JSON.stringify(writes()[0].body))[0];
	}

	test.each([
		"$('Get row(s) in sheet').first().json.Name",
		'$json["Who\'s this"]',
		"$json['Who\\'s this']",
		'$json.Name.trim()',
		"$json.Name.replace('a', '')",
		"'Dear ' + $json.Nmae",
		"'Dear ' + $json.Name",
		"'Dear ' + $json.junk",
		'`Dear ${$json.Nmae}`',
		"!$json.vip ? 'Dear ' + $json.Nmae : ''",
		'$json.vip ? null : $json.Nmae',
		'$json.junk',
	])('%s is a hole', async (code) => expect(await reply(code)).toContain('would have a hole'));

	test.each([
		["$json.vip ? 'Thanks' : null", 'Hi !'],
		["$if($json.vip, 'Thanks', '')", 'Hi !'],
		["$json.Name && 'PS'", 'Hi !'],
		["'Dear ' + ($json.Name || 'all')", 'Hi Dear all!'],
		["'the ' + $json.word.trim()", 'Hi the null hypothesis!'],
		["$json.Name || 'N/A'", 'Hi N/A!'],
		['$json.ada', 'Hi Ada!'],
	])('%s is meant', async (code, text) => expect(await reply(code)).toBe(text));
});
