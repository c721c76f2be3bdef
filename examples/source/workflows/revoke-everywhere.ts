import { all, code, first } from '../builders/code';
import { GOES_ON, valueOf, woodpecker } from '../builders/nodes';
import { closingPageOf, form, formNeedsN8n2, YOUR_NAME } from '../builders/pages';
import { itemOf, planTable, readTables, rowsRead, save, savedBy } from '../builders/tables';
import type { Example } from '../builders/workflow';
import { offboarded } from '../code/forms';

const FORM = 'Who is leaving?';
const email = valueOf(FORM, 'Email');
const decidedBy = `${first(FORM)}['Your name']`;

export const example: Example = {
	name: 'Woodpecker: offboard a guest',
	note: `## Offboard a guest
A form takes an address, and the person is revoked at every client. Then their rows in the data table Guests become none, so that neither the next Sync nor a page that is still open gives anything back. The last page says whether both went through.

**Choose** the credential in the two Woodpecker nodes. In '${FORM}', create the **form's login** (Basic Auth).

**Changes** their permissions and the tables Guests and Access Log, for anyone who has that login.

**Needs** n8n 2, which protects the later pages with a token.`,
	paths: [
		[
			form(FORM, {
				title: "Take a guest's access away",
				description: 'This person loses their permissions at every client, at once.',
				fields: [{ fieldLabel: 'Email', requiredField: true }, YOUR_NAME],
				button: 'Take their access away',
				hasLogin: true,
			}),
			formNeedsN8n2,
			woodpecker(
				'Revoke everywhere',
				{
					resource: 'guest',
					operation: 'revokeEverywhere',
					email,
					options: { summary: true, verify: true },
				},
				GOES_ON,
			),
			...readTables(),
			planTable('Record', 'offboard', {
				...rowsRead(),
				email,
				summary: itemOf('Revoke everywhere'),
				decidedBy: `={{ ${decidedBy} }}`,
			}),
			...save('Record', { summary: first('Revoke everywhere'), decidedBy }),
			code('Outcome', offboarded, {
				email: `${first(FORM)}.Email`,
				summary: first('Revoke everywhere'),
				table: all('Read the table'),
				saved: savedBy('Record'),
			}),
			closingPageOf('Outcome'),
		],
	],
};
