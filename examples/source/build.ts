import { readdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { format, resolveConfig } from 'prettier';

import { jsCodeOf } from './builders/jsCode';
import { workflowOf, type Example } from './builders/workflow';

const WORKFLOWS = join(__dirname, 'workflows');

async function jsonOf(example: Example): Promise<string> {
	const workflow = workflowOf(example);
	const nodes = [];
	for (const { name, type, typeVersion, position, parameters, call, ...rest } of workflow.nodes) {
		const code = call && { jsCode: await jsCodeOf(call) };
		nodes.push({ name, type, typeVersion, position, parameters: code ?? parameters, ...rest });
	}
	const json = JSON.stringify({ ...workflow, nodes }, null, '\t');
	return await format(json, { ...(await resolveConfig(__filename)), parser: 'json' });
}

/** Writes a JSON file into the folder for each file in workflows/. */
export async function buildExamples(folder: string): Promise<void> {
	for (const file of await readdir(WORKFLOWS)) {
		const { example } = createRequire(__filename)(join(WORKFLOWS, file)) as { example: Example };
		await writeFile(join(folder, `${basename(file, '.ts')}.json`), await jsonOf(example));
	}
}
