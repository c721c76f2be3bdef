// An agency that runs its access on the examples, as its staff, managers and guests use them.

import { until } from '../n8n/processes';
import { example } from '../support/examples';
import { useMailbox } from './mailbox';
import { useN8n } from './scenario';
import { submitFields } from './upload';

export const [A, B] = ['Example Client A', 'Example Client B'];
export const MANAGER = 'manager@example.com';
export const emailOf = (id) => `guest${id}@example.com`;
export const inDays = (days) =>
	new Date(Date.now() + days * 86_400_000).toLocaleDateString('sv-SE', {
		timeZone: 'America/New_York',
	});

/** An example in which some nodes, by their names, are set differently. */
export function changed(name, changes) {
	const workflow = example(name);
	for (const node of workflow.nodes) Object.assign(node, changes[node.name]?.(node));
	return workflow;
}

/** A deactivated node passes its input on, as one does whose time has run out. */
export const neverAnswered = () => ({ disabled: true });

export function useAgency() {
	const { woodpecker, n8n, run } = useN8n();
	const { api } = n8n;
	const mails = useMailbox(n8n);
	const published = [];
	beforeEach(() => api.deleteDataTables());
	afterEach(async () => {
		for (const workflow of published.splice(0)) await api.unpublish(workflow);
	});

	async function publish(saved) {
		const workflow = await api.importWorkflow(saved);
		await api.publish(workflow);
		published.push(workflow);
		return workflow;
	}

	/** Waits for the next mail to this address, and takes it out of the mailbox. */
	async function mailTo(address) {
		const isTheirs = (mail) => mail.includes(`\r\nTo: ${address}\r\n`);
		await until(`a mail to ${address}`, () => mails.some(isTheirs), { seconds: 60 });
		return mails.splice(mails.findIndex(isTheirs), 1)[0].replaceAll('\r\n ', ' ');
	}

	/** The page behind the link of the next mail to this address, and a way to answer it. */
	async function pageFor(address) {
		const link = /href="(http:\/\/127[^"]*)"/
			.exec(await mailTo(address))[1]
			.replaceAll('&amp;', '&');
		await api.settled(/waiting\/(\d+)/.exec(link)[1]);
		async function answer(...ticked) {
			const body = new FormData();
			body.set('field-0', JSON.stringify(ticked));
			await fetch(link, { method: 'POST', body });
		}
		return { link, text: await (await fetch(link)).text(), answer };
	}

	const noDryRun = ({ parameters }) => ({ parameters: { ...parameters, dryRun: false } });
	const realSync = (changes = {}) =>
		changed('match-sheet', { 'Sync guest permissions': noDryRun, ...changes });

	/** Its two weeks pass when the test answers a mail. */
	function review(changes = {}) {
		const ask = example('request-access').nodes.find(({ name }) => name === 'Ask the manager');
		const parameters = {
			...ask.parameters,
			fromEmail: MANAGER,
			toEmail: 'clock@example.com',
			options: {},
		};
		const clock = () => ({
			type: ask.type,
			typeVersion: ask.typeVersion,
			parameters: { ...parameters, message: 'Go on' },
		});
		return changed('review-access', { 'Wait for the answers': clock, ...changes });
	}

	return {
		woodpecker,
		api,
		run,
		mails,
		publish,
		mailTo,
		pageFor,
		review,
		holds: (clientId, id) => woodpecker.permissionsOf(clientId, id).length > 0,
		exportGuests: () => run(example('export-to-data-table')),
		realSync,
		sync: () => run(realSync()),
		fill: (workflow, ...fields) =>
			submitFields(
				api,
				workflow,
				fields.map((value) => [value].flat()),
			),
		log: async () =>
			(await api.rowsOfTable('Access Log')).map((row) =>
				[row.Who, row.Client, row.What, row.DecidedBy].join(' | '),
			),
	};
}
