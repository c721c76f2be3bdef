// The searches behind From List.
import { countBy } from 'lodash';
import type { IDataObject, ILoadOptionsFunctions, INodeListSearchResult } from 'n8n-workflow';

import { getCampaign, listCampaigns } from '../api/campaigns';
import { findStep, idOf, isEmail, stepsOf, versionLetter, versionsOf } from '../api/campaignSteps';
import { listCompanies } from '../api/companies';
import { Directory } from '../api/directory';
import { listUsers } from '../api/guests';
import { listMessages } from '../api/inbox';
import { linkedInName, listLinkedInAccounts } from '../api/linkedIn';
import { listSenders } from '../api/mailboxes';
import { NoMatch, Problem, raise, toProblem } from '../base/problem';
import { fold, shorten, singleSpaced, trim } from '../base/text';
import { isBlank, textOf } from '../base/values';
import { toNodeError } from '../transport/apiProblem';
import { Client } from '../transport/client';
import { collect, type Identified } from '../transport/paging';
import { IN_EDITOR } from '../transport/retry';
import { parseText } from '../values/cell';
import { isExpression } from '../values/expressions';
import { openLocator, parseAccount, parseNamedReference } from '../values/reference';
import { asPositiveInteger } from '../values/scalars';
import { cityOf, timeZones } from '../values/time';

const ACCOUNT_FIELDS = ['account', 'companyId'];
const TARGET_FIELDS = ['targetAccount', 'targetCompanyId'];

/** A list cannot be loaded until the user has done something on the form. */
class NotReady extends Problem {}

/** The form that is open in the editor, for a picker whose list depends on other fields. */
class OpenForm {
	readonly client: Client;
	private readonly directory: Directory;

	constructor(private readonly context: ILoadOptionsFunctions) {
		this.client = new Client(context, IN_EDITOR);
		this.directory = new Directory(this.client);
	}

	async companyId(): Promise<number> {
		return await this.directory.companyId(
			parseNamedReference(this.chosen('companyId', 'client'), 'Client'),
		);
	}

	/** An operation that is only for clients has a company, but no choice of account. */
	async clientId([accountName, companyName] = ACCOUNT_FIELDS): Promise<number | undefined> {
		const hasCompany = this.context.getCurrentNodeParameter(companyName) !== undefined;
		const account =
			this.context.getCurrentNodeParameter(accountName) ?? (hasCompany ? 'client' : 'own');
		if (account === 'allClients')
			throw new Problem(
				'This list belongs to one account',
				"Remove this filter, or set 'Account' to 'Client'.",
			);
		if (account === 'fromInput')
			throw new NotReady(
				'Each row has its own client, so drag a column in here',
				"To pick from a list, set 'Account' to 'Client'.",
			);
		return await this.directory.clientId(
			parseAccount(account, () => this.chosen(companyName, 'client')),
		);
	}

	async campaign(): Promise<Identified> {
		const reference = parseNamedReference(this.chosen('campaignId', 'campaign'), 'Campaign');
		const clientId = await this.clientId();
		return await getCampaign(this.client, {
			clientId,
			campaignId: await this.directory.campaignId(clientId, reference),
		});
	}

	async step(): Promise<IDataObject> {
		const sought = parseText(openLocator(this.chosen('stepId', 'step')).value, 'Step');
		return findStep(await this.campaign(), sought);
	}

	/** The editor resolves expressions before it asks, unless it has no input data to do it with. */
	private chosen(name: string, noun: string): unknown {
		const locator = this.context.getCurrentNodeParameter(name);
		const { value } = openLocator(locator);
		const isMapped = value === undefined || value === null || isExpression(value);
		if (!isMapped && !isBlank(value)) return locator;
		const message = isMapped
			? 'Execute the earlier nodes first, and then reopen this one'
			: `Choose a ${noun} first`;
		throw new NotReady(message, `This list depends on the ${noun}.`);
	}
}

type Entry = { name: string; value: string | number };
type Choices = (form: OpenForm) => Promise<Entry[]>;
type Search = (this: ILoadOptionsFunctions, filter?: string) => Promise<INodeListSearchResult>;
type Loader = (this: ILoadOptionsFunctions) => Promise<Entry[]>;

const LONGEST_EXCERPT = 60;
const NEWEST_MESSAGES = 100;

/** The editor knows that another entry was picked only by its name. */
function toldApart(entries: Entry[]): Entry[] {
	const counts = countBy(entries, 'name');
	return entries.map(({ name, value }) => ({
		name: counts[name] === 1 ? name : `${name}, ID ${value}`,
		value,
	}));
}

function loading(choices: Choices, isSorted = true): Loader {
	return async function () {
		try {
			const entries = toldApart(await choices(new OpenForm(this)));
			return isSorted
				? entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
				: entries;
		} catch (error) {
			throw toNodeError(this.getNode(), error);
		}
	};
}

/** Woodpecker cannot search these lists, so all pages are read and filtered here. */
function searchOver(choices: Choices, isSorted = true): Search {
	return async function (filter = '') {
		const sought = fold(filter);
		const entries = await loading(choices, isSorted).call(this);
		return {
			results: entries.filter(
				({ name, value }) => fold(name).includes(sought) || String(value) === sought,
			),
		};
	};
}

/** Whatever a dropdown's loader throws, the editor shows as "Error fetching options from Woodpecker". */
function withAdvice(choices: Choices): Choices {
	return (form) =>
		choices(form).catch((error) =>
			error instanceof NotReady || error instanceof NoMatch
				? [{ name: error.message, value: '' }]
				: raise(toProblem(error)),
		);
}

function mailboxes(account: string[]): Choices {
	return async (form) =>
		(await listSenders(form.client, await form.clientId(account))).map(
			({ id, email, hasFault }) => ({
				name: hasFault ? `${email} (not connected)` : email,
				value: id,
			}),
		);
}

function linkedInAccounts(account: string[]): Choices {
	return async (form) =>
		(await listLinkedInAccounts(form.client, await form.clientId(account))).map((profile) => ({
			name: linkedInName(profile),
			value: profile.id,
		}));
}

function excerpt({ subject, message }: IDataObject = {}): string {
	return shorten(
		textOf(subject) || trim(singleSpaced(textOf(message).replace(/<[^<>]*>/g, ' '))),
		LONGEST_EXCERPT,
	);
}

async function newestMessages(form: OpenForm): Promise<Entry[]> {
	const entries: Entry[] = [];
	for await (const message of listMessages(
		form.client,
		{ clientId: await form.clientId() },
		NEWEST_MESSAGES,
	)) {
		// The sender first, because replies to one campaign share their subject, and the editor cuts the name off.
		const name = [textOf(message.from_email), excerpt(message) || 'No subject']
			.filter(Boolean)
			.join(': ');
		const value = asPositiveInteger(message.id);
		if (value && entries.push({ name, value }) === NEWEST_MESSAGES) break;
	}
	return entries;
}

const companies: Choices = async ({ client }) =>
	(await collect(listCompanies(client))).map(({ id, name, active }) => ({
		name: active === false ? `${name} (inactive)` : name,
		value: id,
	}));

export const searchCompanies = searchOver(companies);
export const getCompanies = loading(companies);

export const searchCampaigns = searchOver(async (form) =>
	(await listCampaigns(form.client, await form.clientId())).map(({ id, name, status }) => ({
		name: `${textOf(name)} (${textOf(status).toLowerCase()})`,
		value: id,
	})),
);

export const listSearch = {
	searchCampaigns,
	searchCompanies,
	searchGuests: searchOver(async (form) =>
		(await collect(listUsers(form.client, await form.companyId(), 'guest'))).map(
			({ id, name, email }) => ({ name: name ? `${name} (${email})` : email, value: id }),
		),
	),
	searchMessages: searchOver(newestMessages, false),
	searchMailboxes: searchOver(mailboxes(ACCOUNT_FIELDS)),
	searchTargetMailboxes: searchOver(mailboxes(TARGET_FIELDS)),
	searchLinkedInAccounts: searchOver(linkedInAccounts(ACCOUNT_FIELDS)),
	searchTargetLinkedInAccounts: searchOver(linkedInAccounts(TARGET_FIELDS)),
	searchSteps: searchOver(async (form) =>
		stepsOf(await form.campaign()).map((step, index) => ({
			name: `${index + 1}. ${isEmail(step) ? 'Email' : 'LinkedIn'}: ${excerpt(versionsOf(step)[0])}`,
			value: idOf(step),
		})),
	),
	searchVersions: searchOver(async (form) =>
		versionsOf(await form.step()).map((version, index) => ({
			name: `${versionLetter(version, index)}: ${excerpt(version)}`,
			value: idOf(version),
		})),
	),
};

export const loadOptions = {
	getMailboxes: loading(withAdvice(mailboxes(ACCOUNT_FIELDS))),
	getTargetMailboxes: loading(withAdvice(mailboxes(TARGET_FIELDS))),
	getTimeZones: loading(() =>
		// The editor searches the names, and people type no underscores.
		Promise.resolve(
			timeZones().map((value) => ({
				name: value.includes('_') ? `${value} (${cityOf(value)})` : value,
				value,
			})),
		),
	),
};
