import { confirmAndApply } from '../builders/confirming';
import { GOES_ON, valueOf, woodpecker } from '../builders/nodes';
import { form, formNeedsN8n2, YOUR_NAME } from '../builders/pages';
import type { Example } from '../builders/workflow';

const FORM = 'Paste the changes';
const changes = valueOf(FORM, 'Changes');

export const example: Example = {
	name: 'Woodpecker: undo a run from a form',
	note: `## Undo a run
Shows what undoing a run would change, applies that once you confirm, and writes it into the data table Access Log. An upload's rows in the table Guests come back as they were, with their dates. Whoever was offboarded since, or had their row changed, is left out and named.

**Choose** the credential in each Woodpecker node. In '${FORM}', create the **form's login** (Basic Auth). Set your time zone in the workflow's settings.

**Changes** the guests of that run, for anyone who has that login. A nightly Sync only follows the table, so after undoing one, mend the rows that the page names.

**Needs** n8n 2, which protects the later pages with a token.`,
	paths: [
		[
			form(FORM, {
				title: 'Undo a change of guest permissions',
				description:
					'Paste the text that starts with woodpecker-changes, or the output of the run as JSON.',
				fields: [{ fieldLabel: 'Changes', fieldType: 'textarea', requiredField: true }, YOUR_NAME],
				button: 'Show what would change',
				hasLogin: true,
			}),
			formNeedsN8n2,
			woodpecker(
				'Preview',
				{
					resource: 'guest',
					operation: 'undoChanges',
					changes,
					dryRun: true,
					options: { summary: true },
				},
				GOES_ON,
			),
			...confirmAndApply(FORM, changes),
		],
	],
};
