import { all, code, first, ifRun } from '../builders/code';
import { mail, sendTheOutcome, settings } from '../builders/mail';
import {
	builtIn,
	by,
	check,
	GOES_ON,
	goTo,
	onError,
	onlyIf,
	schedule,
	started,
	startItself,
	stop,
	valueOf,
	woodpecker,
} from '../builders/nodes';
import {
	askByMail,
	closingPage,
	closingPageOf,
	decision,
	form,
	formNeedsN8n2,
} from '../builders/pages';
import {
	GUESTS,
	itemOf,
	planTable,
	readTable,
	readTables,
	rowsRead,
	save,
	savedBy,
} from '../builders/tables';
import type { Example, Step } from '../builders/workflow';
import { answerTo, decisionOn, reminders, requestMails } from '../code/requestAccess';

const FORM = 'A guest asks';
const asked = first(FORM);
const request = `${first('One request')}.request`;
const ofRequest = (field: string): string => `={{ ${request}.${field} }}`;

const reminding: Step[] = [
	readTable('Rows that may end', GUESTS, {}),
	woodpecker(
		'When they end',
		{
			resource: 'guest',
			operation: 'updateGuestPermissions',
			dryRun: true,
			inputMode: 'autoMap',
			companySource: 'column',
			options: {},
		},
		GOES_ON,
	),
	code('Reminders', reminders, {
		settings: first('Settings'),
		rows: all('When they end'),
		day: `$now.plus({ days: ${first('Settings')}.RemindDaysBefore }).toISODate()`,
	}),
	mail('Remind', { toEmail: '={{ $json.to }}' }),
];

// The guest's page cannot wait for the manager's mail, so a receipt shows first that mail works.
const passingOn: Step[] = [
	onError(
		mail('Send a receipt or an alarm', {
			toEmail: '={{ $json.mail.to }}',
			subject: '={{ $json.mail.subject }}',
			html: '={{ $json.mail.html }}',
		}),
		[
			closingPage(
				'Mail is down',
				'Your request was not sent',
				'We cannot send email at the moment. Please try again later, or write to your contact at the agency.',
			),
			stop(
				'Request lost',
				'A request for access reached nobody, because an email could not be sent.',
				`('It came from ' + ${asked}.Email)`,
			),
		],
	),
	onlyIf('Can be asked?', `!!${first('The answer')}.request`, [
		builtIn('Hand over', 'set', 3.4, {
			assignments: {
				assignments: [
					{
						id: 'request',
						name: 'request',
						type: 'object',
						value: valueOf('The answer', 'request'),
					},
				],
			},
			options: {},
		}),
		startItself('Start the request'),
	]),
];

const asking: Step[] = [
	form(FORM, {
		title: 'Ask for access to mailboxes',
		description:
			'With the permission Mailboxes, you can add and remove your own email accounts in Woodpecker. You get the answer by email.',
		fields: [
			{ fieldLabel: 'Email', placeholder: 'Your Woodpecker address', requiredField: true },
			{ fieldLabel: 'Last day', fieldType: 'date', requiredField: true },
			{ fieldLabel: 'Client', placeholder: 'Only if you are a guest of several' },
			{ fieldLabel: 'Reason', fieldType: 'textarea' },
		],
		button: 'Send the request',
		hasLogin: false,
	}),
	formNeedsN8n2,
	settings({ RemindDaysBefore: 3 }),
	check('From the form?', `$('${FORM}').isExecuted`, reminding),
	...readTables(),
	planTable('The request', 'compare', {
		...rowsRead(),
		wanted: `={{ { wanted: [{ email: ${asked}.Email, company: ${asked}.Client ?? '', permissions: ['mailboxes'], until: DateTime.fromISO(${asked}['Last day'] ?? '').toISODate() }] } }}`,
	}),
	code('The answer', answerTo, {
		form: asked,
		settings: first('Settings'),
		compared: first('The request'),
		today: '$now.toISODate()',
	}),
	onlyIf('Anything to mail?', '!!$json.mail', passingOn),
	closingPageOf('The answer'),
];

const granted = `${first('Still wanted')}.wanted`;

const deciding: Step[] = [
	started('One request'),
	askByMail(
		'Ask the manager',
		{
			fromEmail: ofRequest('From'),
			toEmail: ofRequest('Manager'),
			subject: 'A guest asks for access in Woodpecker',
			message: `={{ ${request}.email }} asks for Mailboxes at {{ ${request}.company }}.\n\nOpening the page changes nothing. Please decide there within three days.`,
			button: 'See the request',
			page: { title: 'A request for access', description: ofRequest('page') },
			answers: decision('Approve', 'Decline'),
			waits: [3, 'days'],
		},
		GOES_ON,
	),
	...readTables(' again'),
	planTable('Still wanted', 'compare', { ...rowsRead(' again'), wanted: ofRequest('compared') }),
	code('The decision', decisionOn, {
		request,
		answer: first('Ask the manager'),
		compared: first('Still wanted'),
		now: '$now.toISO()',
	}),
	check('Approved?', '!$json.obstacle', [goTo('Log entries')]),
	woodpecker(
		'Grant',
		{
			resource: 'guest',
			operation: 'updateGuestPermissions',
			companyId: by('id', `={{ ${granted}[0].company_id }}`),
			inputMode: 'json',
			guestsJson: `={{ ${granted}.map(({ email, permissions, until }) => ({ email, permissions, until: until ?? '' })) }}`,
			options: { summary: true },
		},
		GOES_ON,
	),
	planTable('Record', 'record', {
		...rowsRead(' again'),
		wanted: itemOf('Still wanted'),
		summary: itemOf('Grant'),
		decidedBy: ofRequest('Manager'),
	}),
	...save('Record', {
		own: `${first('The decision')}.log`,
		summary: ifRun('Grant'),
		decidedBy: `${request}.Manager`,
	}),
	code('Outcome', requestMails, {
		request,
		decision: first('The decision'),
		summary: ifRun('Grant'),
		saved: savedBy('Record'),
	}),
	sendTheOutcome(ofRequest('From')),
];

export const example: Example = {
	name: 'Woodpecker: request access',
	note: `## Request access
A guest asks on a form for Mailboxes until a day to come, and gets a receipt by email. A manager decides on a page, and both hear the outcome. An approval takes effect at once, and goes into the data table Guests. Access Log gets every outcome. Every morning, those whose access ends in RemindDaysBefore days are reminded.

**Choose** the credential in each Woodpecker node, the mail account in each mail node, and the addresses in 'Settings'. Set your time zone in the workflow's settings, and publish it. The workflow starts itself once more for each request.

**Changes** only what the manager approves. The form has no login, and tells whoever has its address whether an email is a guest's.

**Needs** n8n 2, and the nightly Sync, which ends the access.`,
	paths: [asking, [schedule('Every morning', { triggerAtHour: 8 }), goTo('Settings')], deciding],
};
