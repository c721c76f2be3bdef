// Prints what n8n's own rules for version 3 say of each workflow on the input.
// Jest's loader cannot load n8n's server, so this is a process of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const modules = process.argv[2];
const require = createRequire(join(modules, 'n8n/package.json'));
require('reflect-metadata');

const descriptions = require('n8n-nodes-base/dist/types/nodes.json');
const nodeTypes = {
	getByNameAndVersion: (type, typeVersion) => ({
		description: descriptions.find(
			({ name, version }) =>
				`n8n-nodes-base.${name}` === type && [version].flat().includes(typeVersion),
		),
	}),
};

const folder = join(modules, 'n8n/dist/modules/breaking-changes/rules/v3');
const rules = readdirSync(folder)
	.filter((file) => file.endsWith('.rule.js'))
	.flatMap((file) => Object.values(require(join(folder, file))))
	.filter((Rule) => Rule.prototype?.detectWorkflow)
	.map((Rule) => new Rule(nodeTypes));

const findings = {};
for (const [name, workflow] of Object.entries(JSON.parse(readFileSync(0, 'utf8')))) {
	const byType = Map.groupBy(workflow.nodes, ({ type }) => type);
	const reports = await Promise.all(rules.map((rule) => rule.detectWorkflow(workflow, byType)));
	findings[name] = reports.flatMap(({ issues }) => issues.map(({ title }) => title));
}
console.log(JSON.stringify(findings));
