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

// test/input/file.test.ts has the many ways of saving text. These go through the form and n8n's disk.
test.each(
	Object.entries({
		commas: CLEAN,
		'UTF-16 with tabs': utf16(`\ufeff${separated('\t')}`),
		'title rows': `Mailbox access, "March"\n;;\n${separated(';')}`,
		'an .xlsx file': workbook(cells),
		'an .xlsx file with a title': workbook([['Guests'], [], ...cells]),
	}),
)("%s: the clean file's result", async (name, content) => {
	const page = await upload(n8n.api, workflow, content, name.includes('xlsx') ? 'a.XLSX' : 'a.csv');
	expect(page).toContain('Gained: 1. Lost: 2. Already right: 0. Failed: 1.');
	expect(page).toMatch(
		/nobody@example.com at Example Client A \(line [46]\): No guest has this email/,
	);
	const held = [
		[501, 7001],
		[502, 7005],
		[501, 7002],
	].map((ids) => woodpecker.permissionsOf(...ids));
	expect(held).toEqual([['mailboxes'], [], []]);
});

test.each([
	['is a workbook', workbook(cells, 'xls'), 'a.xls'],
	['is empty', workbook([cells[0], cells[4].with(2, { t: 'e', v: 0x2a })]), 'a.xlsx'],
	['no rows below its header', workbook([cells[0]]), 'a.xlsx'],
	['file is empty', workbook([[]]), 'a.xlsx'],
	['could not be read', Buffer.from('PK\x03\x04broken'), 'a.xlsx'],
	['is never closed', `${CLEAN}"`, 'a.csv'],
	['file is empty', ' ', 'a.csv'],
	['larger than 20 MB', Buffer.alloc(21 * 2 ** 20, 'a'), 'a.csv'],
])('a file that cannot be used names its cause: %s', async (cause, content, name) => {
	expect(await upload(n8n.api, workflow, content, name)).toContain(cause);
	expect(woodpecker.sent('PUT')).toEqual([]);
});
