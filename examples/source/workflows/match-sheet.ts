import { first } from '../builders/code';
import { BY_TABLE, COVERAGE, nightAfterSync, nightUntilSync } from '../builders/night';
import { schedule } from '../builders/nodes';
import type { Example } from '../builders/workflow';

const SYNC = 'Sync guest permissions';

export const example: Example = {
	name: 'Woodpecker: make permissions match the table',
	note: `## Make permissions match the table
Applies the data table Guests every night, and takes the permissions of the guests who are not on it. They then get a row that says none. Each change goes into the table Access Log. It sends an email only when something changed or failed.

${COVERAGE}

**Choose** the credential in the three Woodpecker nodes, the mail account in 'Send the news', and the addresses in 'Settings'. Set your time zone in the workflow's settings.

**Changes** nothing in Woodpecker until you turn off Dry Run in '${SYNC}'.`,
	paths: [
		[
			schedule('Every night'),
			...nightUntilSync(SYNC),
			...nightAfterSync(SYNC, {
				summary: first(SYNC),
				decidedBy: `'${BY_TABLE}'`,
				approval: 'undefined',
			}),
		],
	],
};
