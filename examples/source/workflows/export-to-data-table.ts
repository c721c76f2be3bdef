import { code } from '../builders/code';
import { check, start, stop } from '../builders/nodes';
import {
	createTable,
	GUESTS,
	LOG,
	planTable,
	readTables,
	rowsRead,
	save,
	savedBy,
} from '../builders/tables';
import type { Example } from '../builders/workflow';
import { resultOf } from '../code/result';

const PLAN = 'Get all guests';
const texts = (...names: string[]): Array<{ name: string }> => names.map((name) => ({ name }));

export const example: Example = {
	name: 'Woodpecker: export guests to a data table',
	note: `## The table of who has what
Creates the data table Guests, with a row for each guest of your active clients, and the data table Access Log, which opens with who holds Mailboxes today. The other examples work on these two.

**Choose** the credential in '${PLAN}'.

**Changes** nothing in Woodpecker. You can run it again at any time. It leaves your rows as they are, and gives each guest who has none a row with what they hold now.`,
	paths: [
		[
			start,
			createTable('Create the log', LOG, [
				{ name: 'When', type: 'date' },
				...texts('Who', 'Client', 'What', 'DecidedBy'),
			]),
			createTable('Create the table', GUESTS, [
				...texts('Client', 'Email', 'Name', 'Permissions'),
				{ name: 'Until', type: 'date' },
			]),
			...readTables('', { alwaysOutputData: true, executeOnce: true }),
			planTable(PLAN, 'fill', { ...rowsRead(), decidedBy: 'The export' }, { executeOnce: true }),
			...save(PLAN, { onlyAdds: true }),
			code('Outcome', resultOf, { saved: savedBy(PLAN), invited: 'undefined' }),
			check('Finished?', '$json.is_finished', [
				stop(
					'Not finished',
					'The export is not finished. Mend this, and run it again.',
					'$json.result',
				),
			]),
		],
	],
};
