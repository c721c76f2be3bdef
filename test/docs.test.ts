import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { NO, OPTED_IN, OPTED_OUT, YES } from '../nodes/Woodpecker/table/knownColumns';
import * as unusedWords from '../nodes/Woodpecker/table/unusedColumnWords';
import { columnRows } from './support/columnTables';

const read = (file: string) => readFileSync(file, 'utf8');

test("the docs' tables of columns are the vocabulary", () => {
	const page = read('docs/columns.md');
	const rows = [...page.matchAll(/^\| (.+?) +\| (.+?) +\|$/gm)].map(([, ...cells]) => cells);
	expect(rows.filter(([field]) => !/^(Field|-+)$/.test(field))).toEqual(columnRows().flat());
	for (const words of [YES, NO, OPTED_IN, OPTED_OUT, ...Object.values(unusedWords)])
		expect((page + read('docs/word-lists.md')).replace(/\s+/g, ' ')).toContain(words.join(', '));
});

test.each(['README.md', 'CHANGELOG.md', ...globSync('docs/**/*.md')])(
	'the links and pictures of %s lead somewhere',
	(page) => {
		const anchorsOf = (file) =>
			[...read(file).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
				title
					.toLowerCase()
					.replace(/[^\w -]/g, '')
					.replaceAll(' ', '-'),
			);
		const broken = [...read(page).matchAll(/(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)/g)].filter(
			([, path, anchor]) => {
				const file = path ? join(dirname(page), path) : page;
				return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
			},
		);
		expect(broken.map(([link]) => link)).toEqual([]);
	},
);
