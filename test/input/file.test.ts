import { NodeHelpers } from 'n8n-workflow';

import { Woodpecker } from '../../nodes/Woodpecker/Woodpecker.node';
import { A, useSheet } from '../actions/guest/sheet';
import { withFiles } from '../support/engine';
import { CONTINUE, pairing, summary } from '../support/scenario';

const { woodpecker, run, apply, holders } = useSheet('updateGuestPermissions');
const CLEAN = `company,email,permissions\n${A},guest7001@example.com,mailboxes\n${A},guest7002@example.com,none\n`;
const upload = (content, parameters = {}, settings?) =>
	apply([withFiles({ data: content })], { inputMode: 'file', ...parameters }, settings);
const separated = (separator) => CLEAN.replaceAll(',', separator);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each(
	Object.entries({
		commas: CLEAN,
		semicolons: separated(';'),
		tabs: separated('\t'),
		bars: separated('|'),
		'a sep= line': `sep=;\r\n${separated(';')}`,
		'a byte-order mark': `\ufeff${CLEAN}`,
		'UTF-16': utf16(`\ufeff${separated('\t')}`),
		'big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
		'titles and notes': `"Mailbox access, March\nEmail\nSent by;boss@example.com;\n;;\n${separated(';')}`,
		'quotes and spaces': CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', '),
		'a note with separators and line breaks': CLEAN.replace(/^(?=.)/gm, '"a, ""b""\nc",'),
		'blank lines': `\n${CLEAN.replaceAll('\n', '\n\n \n,,\n')}`,
		'mixed line ends': CLEAN.replace('\n', '\r\n').replace('mailboxes\n', 'mailboxes\r'),
		'a separator after each row': CLEAN.replace(/(mailboxes|none)$/gm, '$1,'),
		'German words': `Kunde;E-Mail-Adresse;Postfächer\n${A};guest7001@example.com;WAHR\n${A};guest7002@example.com;FALSCH\n;;FALSCH`,
	}),
)('%s', async (_, content) => {
	const { rows, items } = await upload(content);
	expect([summary(rows), pairing(items), holders()]).toEqual([
		['updated', 'updated'],
		[0, 0],
		[7001, 7005, 7006],
	]);
});

test.each([
	['opens on row 4 is never closed', `${CLEAN}"${A},guest7003@example.com,none`],
	['starts on row 2 goes on after', CLEAN.replaceAll(A, `"${A}`)],
	['Row 3 has 2 cells, but the header has 3', CLEAN.replace(',none', '')],
	['Row 4 has 4 cells', `${CLEAN}Example, Inc,a@example.com,none`],
	['stands above the header', `${A},guest7003@example.com,mailboxes\n${CLEAN}`],
	['no rows below its header', 'company,email,permissions\n,,\n'],
	['is empty', ' '],
	["has no 'Permissions' column", CLEAN.replace('permissions', 'level')],
	['workbook is damaged', Buffer.from('PK\x03\x04')],
	['is damaged', utf16(CLEAN).subarray(0, 101)],
	['is not text', utf16(CLEAN)],
	['or is damaged', Buffer.concat([Buffer.from(`\ufeff${CLEAN}`), latin1('é')])],
	[
		'not saved as UTF-8',
		latin1(`Kunde;Email;Rechte;Status\n${A};guest7001@example.com;mailboxes;gekündigt`),
	],
	['larger than 20 MB', Buffer.alloc(20 * 2 ** 20 + 1, 'a')],
	['more than 100,000 rows', CLEAN + '1,a,\n'.repeat(99_999)],
])('a file changes nobody, and says: %s', async (cause, content) => {
	expect((await upload(content, { operation: 'sync' })).rows).toEqual([
		{ error: expect.stringContaining(cause) },
	]);
	expect(woodpecker.requests).toEqual([]);
});

test("errors name the file's row", async () => {
	const content = `Title\n\n${CLEAN}${A},nobody@example.com,none`;
	expect((await upload(content, {}, {})).error.message).toBe('No guest has this email [row 6]');
	expect((await upload(content)).rows[2].error).toContain('This concerns row 6.');
});

test('a sep= line and a line break in a cell are no rows', async () => {
	const content = `sep=,\nClient,Email,Permissions,Notes\n${A},guest7001@example.com,none,"a\nb"\n\n${A},nobody@example.com,none,`;
	expect((await upload(content, {}, {})).error.message).toContain('[row 4]');
});

test('a repeated header must agree', async () => {
	const { rows } = await upload(
		'company,email,permissions,permissions\n501,guest7002@example.com,mailboxes,none',
	);
	expect(rows[0].error).toContain('disagree');
});

test('the only file is taken whatever its field, and several need a name', async () => {
	const from = async (files, parameters = {}) =>
		summary((await apply([withFiles(files)], { inputMode: 'file', ...parameters })).rows)[0];
	expect(await from({ File: CLEAN })).toBe('updated');
	expect(await from({ a: '', b: CLEAN })).toBe('The item has several files');
	expect(await from({ a: '', b: CLEAN }, { binaryPropertyName: 'b' })).toBe('unchanged');
	expect(await from({})).toContain('no file');
});

test.each(['file', 'autoMap'])(
	"%s takes Extract From File's lines, below a title",
	async (inputMode) => {
		const lines = [
			['Guests', '', ''],
			[],
			...CLEAN.trim()
				.split('\n')
				.map((line) => line.split(',')),
			[501, 'guest7003@example.com'],
		];
		const { rows, items } = await apply(
			lines.map((row) => ({ row })),
			{ inputMode },
		);
		expect(summary(rows)).toEqual(['updated', 'updated', "'Permissions' has no value"]);
		expect(pairing(items)).toEqual([3, 4, 5]);
	},
);

describe('a legacy code page', () => {
	const content = latin1('Email;Pr\xe9nom\na@example.com;Ann\nb@example.com;\xa3ukasz \x80');
	const upsert = { resource: 'prospect', operation: 'upsert' };
	const save = (file, options) =>
		run({ ...upsert, inputMode: 'file', options }, [withFiles({ data: file })], CONTINUE);
	const names = () => woodpecker.state.own.prospects.map(({ first_name }) => first_name);
	const { properties } = new Woodpecker().description;
	const encodings = properties.flatMap(({ options = [] }) =>
		options.filter(({ name }) => name === 'encoding'),
	);

	test.each([
		['without the option', {}],
		['with the option as it arrives', { encoding: encodings[0].default }],
	])('is refused whole and once, with both cures, %s', async (_, options) => {
		expect((await save(content, options)).rows).toEqual([
			{ error: expect.stringMatching(/not saved as UTF-8.*"CSV UTF-8".*option 'Encoding'/) },
		]);
		expect(woodpecker.requests).toEqual([]);
		await save('Email,First Name\nc@example.com,José', options);
		expect(names()).toEqual(['José']);
	});

	test.each([
		['windows-1252', '£ukasz €'],
		['windows-1250', 'Łukasz €'],
	])('is read as %s, which leaves Unicode alone', async (encoding, name) => {
		await save(content, { encoding });
		await save('Email,First Name\nc@example.com,José', { encoding });
		await save(utf16('\ufeffEmail,First Name\nd@example.com,Zoë'), { encoding });
		expect(names()).toEqual(['Ann', name, 'José', 'Zoë']);
	});

	test('UTF-16 without a mark is read once it is named', async () => {
		await save(utf16('Email,First Name\nc@example.com,Ann'), { encoding: 'utf-16le' });
		expect(names()).toEqual(['Ann']);
	});

	test('n8n saves an added Encoding even at its default, so one left at Windows-1252 still says so', () => {
		const option = { ...encodings[0], default: 'windows-1252', displayOptions: undefined };
		const form = [{ name: 'options', type: 'collection', default: {}, options: [option] }];
		const added = { options: { encoding: 'windows-1252' } };
		expect(NodeHelpers.getNodeParameters(form, added, false, false, null, null)).toEqual(added);
	});

	test('a header that an earlier node has garbled is refused, until it is set aside', async () => {
		const header = 'Nie kontaktowa\ufffd';
		const map = (options) =>
			run(
				{ ...upsert, inputMode: 'autoMap', options },
				[{ Email: 'a@example.com', 'First Name': 'Ann', [header]: 'tak' }],
				CONTINUE,
			);
		expect((await map({})).rows[0].error).toMatch(/garbled.*Nie kontaktowa.*UTF-8/);
		expect(names()).toEqual([]);
		await map({ ignoredColumns: 'Nie kontaktować' });
		expect(names()).toEqual(['Ann']);
	});
});
