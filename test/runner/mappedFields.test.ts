import fc from 'fast-check';

import { NEEDS_ENGINE, resolveMappedFields } from '../../nodes/Woodpecker/values/expressions';
import { loadWorkflow } from '../support/engine';
import { chain } from '../support/workflows';

const { expression } = loadWorkflow(chain({ parameters: {} }));
const byEngine = (stored, json) =>
	expression.getParameterValue(stored, null, 0, 0, 'Step 1', [{ json }], 'manual', {});

test("whatever is resolved without the engine is what n8n's engine gives", () => {
	const key = fc.oneof(
		fc.constantFrom('id', 'length', 'Email Address', 'a.b', 'é'),
		fc.string({ maxLength: 4 }),
	);
	const value = fc.oneof(
		fc.string(),
		fc.constantFrom('', ' ', '={{ 1 }}', 0, 1.5, false, null),
		fc.jsonValue(),
		fc.array(fc.constantFrom('mailboxes', '={{ 1 }}', 1, null)),
	);
	const form = fc.constantFrom(
		(key) => `={{ $json.${key} }}`,
		(key) => `={{$json['${key}']}}`,
		(key) => `={{ $json.${key} }} `,
		(key) => `={{ $json.${key}.length }}`,
		(key) => `{{ $json.${key} }}`,
		(key) => `={{ $json.body.${key} }}`,
		(key) => `={{ $json["body"]["${key}"] }}`,
		(key) => `={{ $json.body['${key}'][0] }}`,
	);
	let resolved = 0;
	const property = fc.property(key, value, form, (key, value, form) => {
		const json = { body: { [key]: value }, [key]: value };
		const stored = { rows: [{ fixed: [1, null], mapped: form(key) }] };
		const shortcut = resolveMappedFields(stored, json);
		if (shortcut === NEEDS_ENGINE) return;
		if (form(key).startsWith('=')) resolved++;
		expect(shortcut).toEqual(byEngine(stored, json));
	});
	fc.assert(property, { seed: 5, numRuns: 3000 });
	expect(resolved).toBeGreaterThan(300);
});

test.each([
	'={{ $json.absent }}',
	'={{ $json.nothing }}',
	'={{ $json.list.length }}',
	'={{ $json.list[0] }}',
	'={{ $json.toString }}',
	'={{ $json.id + 1 }}',
])('%s is left to the engine', (stored) =>
	expect(resolveMappedFields({ stored }, { id: 1, nothing: null, list: [] })).toBe(NEEDS_ENGINE),
);

test('lists and nested fields are read directly', () => {
	const stored = [
		'={{ $json.permissions }}',
		'={{ $json.body.email }}',
		"={{ $json.body['A b'][0] }}",
	];
	const json = { permissions: ['mailboxes'], body: { email: 'a@example.com', 'A b': [1] } };
	expect(resolveMappedFields(stored, json)).toEqual([['mailboxes'], 'a@example.com', 1]);
});
