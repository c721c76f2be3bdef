import { confirmAndApply } from '../builders/confirming';
import { GOES_ON, woodpecker } from '../builders/nodes';
import { form, formNeedsN8n2, YOUR_NAME } from '../builders/pages';
import type { Example } from '../builders/workflow';

const FORM = 'Upload CSV';

export const example: Example = {
	name: 'Woodpecker: guest permissions from an uploaded file',
	note: `## Guest permissions from a file
Shows the uploader what their file would change, and applies that once they confirm. It writes the same into the data table Guests, so that the next Sync keeps it, and into Access Log. Where someone has decided otherwise while the page was open, that person is left out and named.

**Choose** the credential in each Woodpecker node. In '${FORM}', create the **form's login** (Basic Auth). Set your time zone in the workflow's settings.

**Changes** the guests in the file, for anyone who has that login. Without an answer within an hour, nothing is changed.

**Needs** n8n 2, which protects the later pages with a token.`,
	paths: [
		[
			form(FORM, {
				title: 'Update guest permissions',
				description:
					'Upload an Excel (.xlsx) or CSV file with the columns Client, Email and Permissions, and Until if the access is to end. Write "mailboxes" to grant them, and "none" to remove all of a guest\'s permissions. You will see what would change before anything does.',
				fields: [
					{
						fieldLabel: 'File',
						fieldType: 'file',
						multipleFiles: false,
						acceptFileTypes: '.xlsx, .csv, .tsv, .txt',
						requiredField: true,
					},
					YOUR_NAME,
				],
				button: 'Show what would change',
				hasLogin: true,
			}),
			formNeedsN8n2,
			woodpecker(
				'Preview',
				{
					resource: 'guest',
					operation: 'updateGuestPermissions',
					inputMode: 'file',
					companySource: 'column',
					dryRun: true,
					options: { summary: true },
				},
				GOES_ON,
			),
			...confirmAndApply(FORM),
		],
	],
};
