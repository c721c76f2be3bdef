import { example } from '../support/examples';
import { useN8n } from './scenario';
import { CLEAN, upload, workbook } from './upload';

const { woodpecker, n8n } = useN8n();
let workflow;

beforeAll(async () => {
	workflow = await n8n.api.importWorkflow(example('permissions-from-csv'));
	await n8n.api.publish(workflow);
});

const separated = (separator: string) => CLEAN.replaceAll(',', separator);
const cells = CLEAN.trim()
	.split('\n')
	.map((line) => line.split(',').map((cell) => cell || null));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each(
	Object.entries({
		commas: CLEAN,
		semicolons: separated(';'),
		tabs: separated('\t'),
		'a sep= line': `sep=;\r\n${separated(';')}`,
		'a byte-order mark': `\ufeff${CLEAN}`,
		'UTF-16': utf16(`\ufeff${separated('\t')}`),
		'big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
		'UTF-16 without a mark': utf16(CLEAN),
		'title rows': `Mailbox access, "March"\n;;\n${separated(';')}`,
		'typed headers': CLEAN.replace(/.*/, 'Client Name,E-mail Address,PERMISSIONS '),
		'spaces after separators': separated(', '),
		'quotes and spaces': CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', '),
		'blank lines': `\n${CLEAN.replaceAll('\n', '\n\n \n,,\n')}`,
		'mixed line ends': CLEAN.replace('\n', '\r\n').replace('none\n', 'none\r'),
		'an .xlsx file': workbook(cells),
		'an .xlsx file with a title': workbook([['Guests'], [], ...cells]),
	}),
)("%s: the clean file's result", async (name, content) => {
	const page = await upload(n8n.api, workflow, content, name.includes('xlsx') ? 'a.xlsx' : 'a.csv');
	expect(page).toContain('Changed: 3. Already right: 0. Failed: 1.');
	expect(page).toMatch(/nobody@example.com, mailboxes: No guest has this email/);
	const held = [
		[501, 7001],
		[502, 7005],
		[501, 7002],
	].map((ids) => woodpecker.permissionsOf(...ids));
	expect(held).toEqual([['mailboxes'], [], []]);
});

test.each([
	['a legacy code page', Buffer.from(`${CLEAN}Café,a@example.com,none`, 'latin1')],
	['neither .xlsx nor text', workbook(cells, 'xls')],
	["formula's error", workbook(cells.with(4, cells[4].with(2, { t: 'e', v: 0x2a })))],
	['as many cells as the header', CLEAN.replace(/,\n$/, '\n')],
	['no rows below its header', 'company,email,permissions\n'],
	['no rows below its header', workbook([[]])],
	['no rows below its header', ',,\n'],
	['is empty', ' '],
	['could not be read', Buffer.from('PK\x03\x04broken')],
	["has no 'Permissions' column", CLEAN.replace('permissions', 'rights')],
	['disagree', 'company,email,permissions,permissions\n501,guest7002@example.com,mailboxes,none'],
])('a file that cannot be used names its cause: %s', async (cause, content) => {
	expect(await upload(n8n.api, workflow, content)).toContain(cause);
	expect(woodpecker.sent('PUT')).toEqual([]);
});
