// The analysis that n8n runs on a package before it verifies it. The scanner's own command takes
// only a published name, exits 0 on findings, and passes when no file matches.
import { globSync } from 'node:fs';

import {
	analyzePackage,
	SOURCE_FILE_PATTERNS,
} from '@n8n/scan-community-package/scanner/scanner.mjs';

import { remove, scratchFolder, unpackInto } from '../n8n/pack';

async function scan(what: string, folder: string, patterns: string[]) {
	const files = globSync(patterns, { cwd: folder });
	const { passed, message, details } = files.some((file) => /\.node\.[jt]s$/.test(file))
		? await analyzePackage(folder, patterns)
		: { passed: false, message: 'no node was among them' };
	console.log(`${what}: ${files.length} files, ${passed ? 'no findings' : message}`, details ?? '');
	if (!passed) process.exitCode = 1;
}

const unpacked = scratchFolder();
try {
	unpackInto(unpacked);
	await scan('Source', process.cwd(), SOURCE_FILE_PATTERNS);
	await scan('Tarball', unpacked, ['**/*.js', 'package.json']);
} finally {
	remove(unpacked);
}
