import { IS_N8N_1 } from '../n8n/install';
import { example } from '../support/examples';
import { workbook } from '../support/workbooks';
import { useN8n } from './scenario';
import { CLEAN, CONFIRM, upload } from './upload';

const { woodpecker, n8n } = useN8n();
let workflow;

beforeAll(async () => {
	workflow = await n8n.api.importWorkflow(example('permissions-from-csv'));
	await n8n.api.publish(workflow);
});

const separated = (separator: string) => CLEAN.replaceAll(',', separator);
const cells = CLEAN.trim()
	.split('\n')
	.map((line) => line.split(','));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

// test/input/file.test.ts has the many ways of saving text. These go through the form and n8n's disk.
// On n8n 1 the example refuses to run.
const testEach = (IS_N8N_1 ? test.skip : test).each;

testEach(
	Object.entries({
		commas: CLEAN,
		'UTF-16 with tabs': utf16(`\ufeff${separated('\t')}`),
		'title rows': `Mailbox access, "March"\n;;\n${separated(';')}`,
		'an .xlsx file': workbook(cells),
		'an .xlsx file with a title': workbook([['Guests'], [], ...cells]),
	}),
)("%s: the clean file's result", async (_, content) => {
	const { preview, decide } = await upload(n8n.api, workflow, await content);
	expect(preview).toContain('Would lose: 2. Would gain: 1. Already right: 0. Failed: 1.');
	expect(preview).toMatch(/[Rr]ow [46]<.{0,40}nobody@example.com.*No guest has this email/);
	expect(woodpecker.sent('PUT')).toEqual([]);
	expect(await decide(CONFIRM)).toContain('Lost: 2. Gained: 1.');
	const held = [
		[501, 7001],
		[502, 7005],
		[501, 7002],
	].map((ids) => woodpecker.permissionsOf(...ids));
	expect(held).toEqual([['mailboxes'], [], []]);
});

testEach([
	['no rows below its header', workbook([cells[0]])],
	['workbook is damaged', Buffer.from('PK\x03\x04broken')],
	['is never closed', `${CLEAN}"`],
	['file is empty', ' '],
	['larger than 20 MB', Buffer.alloc(21 * 2 ** 20, 'a')],
])(
	'a file that cannot be used names its cause, and nothing that the uploader cannot see: %s',
	async (cause, content) => {
		const { preview } = await upload(n8n.api, workflow, await content);
		expect(preview).toMatch(new RegExp(`Nothing was changed[^]*${cause}`));
		expect(preview).not.toMatch(/item 0|the option/);
		expect(woodpecker.sent('PUT')).toEqual([]);
	},
);
