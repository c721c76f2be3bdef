import fc from 'fast-check';

import { NEEDS_ENGINE, resolveMappedFields } from '../../nodes/Woodpecker/runner/mappedFields';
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
	);
	const form = fc.constantFrom(
		(key) => `={{ $json.${key} }}`,
		(key) => `={{$json['${key}']}}`,
		(key) => `={{ $json.${key} }} `,
		(key) => `={{ $json.${key}.length }}`,
		(key) => `{{ $json.${key} }}`,
	);
	let resolved = 0;
	const property = fc.property(key, value, form, (key, value, form) => {
		const json = { [key]: value };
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
	'={{ $json.list }}',
	'={{ $json.toString }}',
	'={{ $json.id + 1 }}',
])('%s is left to the engine', (stored) =>
	expect(resolveMappedFields({ stored }, { id: 1, nothing: null, list: [] })).toBe(NEEDS_ENGINE),
);
