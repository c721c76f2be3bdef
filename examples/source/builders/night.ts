// The start and the end of both nightly examples.
import { nightNews } from '../code/night';
import { code, first, ifRun } from './code';
import { mail, settings } from './mail';
import { check, GOES_ON, goTo, valueOf, woodpecker } from './nodes';
import {
	GUESTS,
	itemOf,
	planTable,
	readTable,
	readTables,
	rowsRead,
	save,
	savedBy,
} from './tables';
import type { Step } from './workflow';

const ENTER = 'Enter new clients';
export const BY_TABLE = 'The table Guests';

export const COVERAGE =
	"**Covers** all active clients. Before it syncs, the guests of a new client get rows with what they hold. To cover only the clients that have rows, turn off CoverAllClients in 'Settings'.";

// Sync would revoke the guests of a new client whose rows could not be written.
const IS_READY = `${first(ENTER)}.can_sync === true && (!$('Write the table first').isExecuted || $('Write the table first').all().every((row) => row.json.updatedAt))`;

/** Enters the new clients, and then syncs as a dry run. */
export function nightUntilSync(syncNode: string): Step[] {
	return [
		settings({ CoverAllClients: true }),
		...readTables(' first'),
		planTable(ENTER, 'beforeSync', {
			...rowsRead(' first'),
			allClients: valueOf('Settings', 'CoverAllClients'),
			decidedBy: BY_TABLE,
		}),
		...save(ENTER, { suffix: ' first', onlyAdds: true }),
		check('Ready?', IS_READY, [goTo('Outcome')], { executeOnce: true }),
		// Sync checks that it gets the whole table, so it follows its reader directly.
		readTable('Read the table', GUESTS),
		woodpecker(
			syncNode,
			{
				resource: 'guest',
				operation: 'sync',
				dryRun: true,
				inputMode: 'autoMap',
				companySource: 'column',
				maxRevocations: 10,
				maxRevocationPercent: 25,
				options: { allCompanies: valueOf(ENTER, 'all_clients'), summary: true },
			},
			GOES_ON,
		),
	];
}

/** All JavaScript: the run that counts, who decided on it, and the `approval` of `nightNews`. */
type Run = Record<'summary' | 'decidedBy' | 'approval', string>;

/** Records the run in both tables, and mails the news. */
export function nightAfterSync(syncNode: string, { summary, decidedBy, approval }: Run): Step[] {
	return [
		...readTables(' at the end'),
		planTable('Record', 'afterSync', {
			...rowsRead(' at the end'),
			wanted: itemOf(ENTER),
			summary: `={{ ${summary} }}`,
			decidedBy: `={{ ${decidedBy} }}`,
		}),
		...save('Record', { summary, decidedBy, onlyAdds: true }),
		code('Outcome', nightNews, {
			entered: savedBy(ENTER, ' first'),
			syncNode: `'${syncNode}'`,
			synced: ifRun(syncNode),
			approval,
			recorded: savedBy('Record'),
		}),
		mail('Send the news'),
	];
}
