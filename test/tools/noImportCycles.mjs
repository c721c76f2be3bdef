// An ESLint rule. The import plugins' own no-cycle passes over imports of types.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

import ts from 'typescript';

const importsByFile = new Map();

function fileOf(importer, source) {
	if (!source.startsWith('.')) return undefined;
	const path = resolve(dirname(importer), source);
	return [`${path}.ts`, `${path}/index.ts`].find(existsSync);
}

function importsOf(file) {
	if (!importsByFile.has(file)) {
		const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
		const files = importedFiles.map(({ fileName }) => fileOf(file, fileName));
		importsByFile.set(file, files.filter(Boolean));
	}
	return importsByFile.get(file);
}

function leadsTo(start, goal) {
	const reached = new Set([start]);
	for (const file of reached) for (const next of importsOf(file)) reached.add(next);
	return reached.has(goal);
}

export const noImportCycles = {
	create({ filename, report }) {
		function check(node) {
			const imported = node.source && fileOf(filename, node.source.value);
			if (imported && leadsTo(imported, filename))
				report({ node, message: `${basename(imported)} leads back to this file.` });
		}
		return { ImportDeclaration: check, ExportNamedDeclaration: check };
	},
};
