// Forms, their later pages, and the pages that a mail links to.
import type { IDataObject } from 'n8n-workflow';

import { TO_MANAGER, type Addresses } from './mail';
import { builtIn, check, stop, valueOf } from './nodes';
import type { Node, NodeSettings, Step } from './workflow';

const CSS = `.container { width: min(760px, 96vw); }
.card { padding: 16px; }
.header p, .form-header p { margin-top: 10px; text-align: left; color: #333; overflow-wrap: anywhere; }
ul { margin: 10px 0 0 20px; text-align: left; font-size: 14px; color: #333; }
code { overflow-wrap: anywhere; }
label { overflow-wrap: anywhere; }
table { width: 100%; margin-top: 16px; border-collapse: collapse; font-size: 13px; text-align: left; color: #222; }
th, td { padding: 6px 4px; border-top: 1px solid #ddd; vertical-align: top; }
td div, td[colspan] { overflow-wrap: anywhere; }
td:first-child { width: 38%; }
tbody th { background: #f0f0f0; }
@media (max-width: 600px) {
  thead { display: none; }
  table, tbody, tr, th, td, td:first-child { display: block; width: auto; }
  tr { padding: 6px 0; border-top: 1px solid #ddd; }
  td { padding: 1px 4px; border: 0; }
}`;

interface Page {
	title: string;
	description: string;
}

/** Whom the log names. */
export const YOUR_NAME = { fieldLabel: 'Your name', requiredField: true };

export function form(
	name: string,
	page: Page & { fields: IDataObject[]; button: string; hasLogin: boolean },
): Node {
	return builtIn(name, 'formTrigger', 2.2, {
		authentication: page.hasLogin ? 'basicAuth' : undefined,
		formTitle: page.title,
		formDescription: page.description,
		formFields: { values: page.fields },
		options: { buttonLabel: page.button },
	});
}

export function closingPage(name: string, title: string, html?: string): Node {
	return builtIn(name, 'form', 1, {
		operation: 'completion',
		completionTitle: title,
		completionMessage: html,
		options: { customCss: CSS },
	});
}

/** A page that is reloaded has no input, so it names the node that gives its `title` and `html`. */
export function closingPageOf(source: string): Node {
	return closingPage('Closing page', valueOf(source, 'title'), valueOf(source, 'html'));
}

const NEEDS_N8N_2 =
	'This workflow needs a current n8n 2. In this n8n, strangers could open its pages.';

export const formNeedsN8n2 = check(
	'Pages protected?',
	"$execution.resumeFormUrl.includes('signature=')",
	[closingPage('Needs n8n 2', 'Nothing was changed', NEEDS_N8N_2)],
);

export const scheduleNeedsN8n2 = check(
	'Pages protected?',
	"$execution.resumeUrl.includes('signature=')",
	[stop('Needs n8n 2', `${NEEDS_N8N_2} Nothing was changed.`)],
);

/** The fields of a page on which one of these is chosen. */
export function decision(...choices: string[]): IDataObject {
	const fieldOptions = { values: choices.map((option) => ({ option })) };
	const field = { fieldLabel: 'Decision', fieldType: 'radio', fieldOptions, requiredField: true };
	return { formFields: { values: [field] } };
}

/** Shows the `html` of the node `source` on a form's next page, and goes on if that is confirmed. */
export function confirm(source: string): Step[] {
	const apply = 'Apply these changes';
	const html = `{{ $('${source}').first().json.html }}`;
	return [
		check('Anything to apply?', '$json.can_apply', [
			closingPage('Nothing to apply', 'Nothing was changed', `=${html}`),
		]),
		builtIn('Ask to confirm', 'form', 1, {
			...decision(apply, 'Change nothing'),
			limitWaitTime: true,
			options: {
				formTitle: 'Check these changes',
				formDescription: `=<p>This page waits for one hour. After that nothing is changed, and you have to start again. Your answer counts once the next page confirms it.</p>${html}`,
				buttonLabel: 'Confirm',
				customCss: CSS,
			},
		}),
		check('Confirmed?', `$json.Decision === '${apply}'`, [
			closingPage('Nothing was changed', 'Nothing was changed'),
		]),
	];
}

interface Question extends Addresses {
	subject: string;
	message: string;
	button: string;
	page: Page;
	/** The parameters that define the page's fields, as `decision` gives them. */
	answers: IDataObject;
	waits: [amount: number, unit: 'hours' | 'days'];
}

/** Mails a link to a page, and waits. It gives `data` if someone answers, and its input if not. */
export function askByMail(
	name: string,
	{ button, page, answers, waits: [resumeAmount, resumeUnit], ...mail }: Question,
	settings?: NodeSettings,
): Node {
	const options = {
		limitWaitTime: { values: { resumeAmount, resumeUnit } },
		appendAttribution: false,
		messageButtonLabel: button,
		responseFormTitle: page.title,
		responseFormDescription: `${page.description}<p>Your answer counts once an email confirms it.</p>`,
		responseFormButtonLabel: 'Send my decision',
		responseFormCustomCss: CSS,
	};
	const asking = { operation: 'sendAndWait', ...TO_MANAGER, ...mail, responseType: 'customForm' };
	return builtIn(name, 'emailSend', 2.1, { ...asking, ...answers, options }, settings);
}
