import { all, code, first, ifRun } from '../builders/code';
import { mail, sendTheOutcome, settings } from '../builders/mail';
import {
	by,
	check,
	GOES_ON,
	onlyIf,
	READS_ONCE,
	schedule,
	splitOut,
	started,
	startForEach,
	valueOf,
	wait,
	woodpecker,
} from '../builders/nodes';
import { askByMail, scheduleNeedsN8n2 } from '../builders/pages';
import {
	createTable,
	LOG,
	planTable,
	readTable,
	readTables,
	rowsRead,
	save,
	savedBy,
	writeRows,
} from '../builders/tables';
import type { Example, Step } from '../builders/workflow';
import { reviewMails, reviewPage, reviewReport, reviewsOf, thoseWhoGo } from '../code/reviewAccess';
import { rowsToWrite } from '../code/saving';

const CLIENTS = 'Clients';
const review = first('One client');
const going = first('Those who go');
const fromEmail = valueOf('One client', 'From');

const allClients: Step[] = [
	schedule('Every quarter', { field: 'cronExpression', expression: '0 8 1 1,4,7,10 *' }),
	scheduleNeedsN8n2,
	settings(),
	createTable('Create the table Clients', CLIENTS, [{ name: 'Client' }, { name: 'Contact' }]),
	readTable('Read the contacts', CLIENTS),
	planTable('List the clients', 'listClients', {
		clientRows: "={{ $('Read the contacts').all() }}",
	}),
	code('New clients', rowsToWrite, { plan: first('List the clients') }),
	onlyIf('Any new?', "'id' in $json", [writeRows('Add their names', CLIENTS)]),
	woodpecker(
		'All guests',
		{
			resource: 'guest',
			operation: 'getAll',
			allCompanies: true,
			returnAll: true,
			filters: { activeOnly: true },
			options: {},
		},
		READS_ONCE,
	),
	code('Reviews', reviewsOf, {
		settings: first('Settings'),
		listed: first('List the clients'),
		guests: all('All guests'),
		now: '$now.toISO()',
	}),
	onlyIf('Anyone to ask?', '$json.reviews.length > 0', [
		splitOut('Each client', 'reviews'),
		startForEach('One by one', 'Start its review'),
		wait('Wait for the answers', 15, 'days'),
	]),
	readTable('Read the answers', LOG),
	code('Report', reviewReport, { started: first('Reviews'), log: all('Read the answers') }),
	mail('Send the report'),
];

const oneClient: Step[] = [
	started('One client'),
	code('The page', reviewPage, { review }),
	askByMail(
		'Ask the contact',
		{
			fromEmail,
			toEmail: valueOf('One client', 'contact'),
			subject: 'Please check who has access in Woodpecker',
			message: `=Once a quarter we ask whether anyone should lose their access to {{ ${review}.company }} in Woodpecker.\n\nOpening the page changes nothing. Please answer there within 14 days.`,
			button: 'See your guests',
			page: { title: 'Should anyone lose their access?', description: valueOf('The page', 'page') },
			answers: {
				defineForm: 'json',
				jsonOutput: `={{ JSON.stringify(${first('The page')}.fields) }}`,
			},
			waits: [14, 'days'],
		},
		GOES_ON,
	),
	check('Answered?', '!!$json.data', [
		check('Not reached?', '!!$json.error'),
		mail('Tell of the address', {
			fromEmail,
			toEmail: valueOf('One client', 'Manager'),
			subject: 'A contact could not be asked to review access in Woodpecker',
			html: `=<p style="font-family:sans-serif;font-size:14px">The email to {{ ${review}.contact.replaceAll('<', '') }} could not be sent. Check that address in the data table Clients. The report will list this client as one that has not answered.</p>`,
		}),
	]),
	code('Those who go', thoseWhoGo, {
		review,
		ticked: `${first('Ask the contact')}.data['Who should go?']`,
		now: '$now.toISO()',
	}),
	onlyIf('Anyone?', '$json.wanted.length > 0', [
		woodpecker(
			'Revoke',
			{
				resource: 'guest',
				operation: 'updateGuestPermissions',
				companyId: by('id', valueOf('One client', 'company_id')),
				inputMode: 'json',
				guestsJson: "={{ $json.wanted.map(({ email }) => ({ email, permissions: 'none' })) }}",
				options: { summary: true },
			},
			GOES_ON,
		),
	]),
	...readTables(),
	planTable('Record', 'record', {
		...rowsRead(),
		wanted: `={{ ${going} }}`,
		summary: `={{ $('Revoke').isExecuted ? ${first('Revoke')} : { wanted: [] } }}`,
		decidedBy: valueOf('One client', 'contact'),
	}),
	...save('Record', {
		own: `${going}.log`,
		summary: ifRun('Revoke'),
		decidedBy: `${review}.contact`,
	}),
	code('Outcome', reviewMails, {
		review,
		going,
		summary: ifRun('Revoke'),
		table: all('Read the table'),
		saved: savedBy('Record'),
	}),
	sendTheOutcome(fromEmail),
];

export const example: Example = {
	name: 'Woodpecker: review access',
	note: `## Review access
Each quarter, each client's contact gets a page of their own guests, and ticks those who should go. Those lose Mailboxes, in the data table Guests too, and Access Log gets every decision. After 15 days, one email tells you who has not answered, which contacts kept their own access, and whom to remove in Woodpecker by hand.

**Choose** the credential in each Woodpecker node, the mail account in each mail node, and the addresses in 'Settings'. Execute it once: that makes the data table Clients with the names of your active clients, in which you write each one's contact. Then publish it. The workflow starts itself once more for each client, and a run shows as waiting until its report is due.

**Mails** every contact in that table on each run. Without an answer within 14 days, nothing is changed.

**Needs** n8n 2, which protects the later pages with a token.`,
	paths: [allClients, oneClient],
};
