// Runs that wait for nothing, so that only the node's own time, memory and holds of the event loop show.
import { updateFromColumns } from '../support/parameters';
import { workbook } from '../support/workbooks';
import { builtIn } from '../support/workflows';
import { areAllGranted, grantAll } from './jobs';

const sized = (rows: number, rowsEach?: number) => (scale: number) => ({
	rows: rows * scale,
	clients: rowsEach ? (rows * scale) / rowsEach : 1,
});
const counted =
	(isCounted) =>
	({ output, sheet }) =>
		output.filter(isCounted).length === sheet.length;
const allUpdated = counted(({ status }) => status === 'updated');
const earlierRun = (parameters) => ({
	name: 'Run',
	parameters: { inputMode: 'autoMap', ...parameters },
});

const fromFile = (name: string, write) => ({
	name,
	size: sized(10_000, 50),
	input: (sheet) =>
		write([
			['Client', 'Email', 'Permissions'],
			...sheet.map((row) => [row.company_name, row.email, 'mailboxes']),
		]),
	parameters: { inputMode: 'file' },
	isRight: areAllGranted,
});

export const OWN_WORK = [
	{
		// Anything more than a dragged column goes through n8n's expression engine.
		name: 'Grants with computed values',
		size: sized(100, 50),
		parameters: JSON.parse(
			JSON.stringify(updateFromColumns()).replace(/\$json\.\w+/g, 'String($&)'),
		),
		isRight: areAllGranted,
	},
	{
		name: 'Undo from an expression',
		size: sized(1000, 50),
		before: [earlierRun({})],
		parameters: { operation: 'undoChanges', changes: "={{ $('Run').all() }}" },
		isRight: (end) =>
			allUpdated(end) &&
			end.state.companies.every(({ users }) => users.every((one) => !one.guest_permissions.length)),
	},
	{
		name: 'Apply from an expression',
		size: sized(1000, 50),
		// One item for each change comes in, and each leads back to the summary.
		before: [
			earlierRun({ dryRun: true, options: { summary: true } }),
			builtIn('Each', 'splitOut', 1, { fieldToSplitOut: 'would_gain' }),
		],
		parameters: { operation: 'applyChanges', changes: "={{ $('Run').item.json.changes }}" },
		isRight: (end) => allUpdated(end) && areAllGranted(end),
	},
	{
		name: 'Misspelt emails',
		size: sized(300),
		input: (sheet) => sheet.map((row) => ({ ...row, email: row.email.replace(/com$/, 'con') })),
		parameters: { inputMode: 'autoMap' },
		isRight: counted(({ error }) => error?.includes('Did you mean')),
	},
	{
		name: 'A dry Sync of strangers',
		size: sized(200),
		prepare: grantAll,
		input: (sheet) => sheet.map((row) => ({ ...row, email: `visitor${row.guest}@example.org` })),
		parameters: {
			operation: 'sync',
			maxRevocations: 100_000,
			dryRun: true,
			options: { listIsWhole: true },
		},
		isRight: counted(({ status }) => status === 'not_invited'),
	},
	fromFile('A CSV file', (lines) => lines.join('\n')),
	fromFile('A workbook', workbook),
].map(({ parameters, ...job }) => ({ ...job, nodes: [{ parameters }] }));
