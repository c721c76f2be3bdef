import type { IDataObject } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { fold, trim } from '../base/text';
import { defined, fieldOf, objectsIn, show, textOf } from '../base/values';
import { isSuccess, readErrorBody } from '../transport/answers';
import { ApiProblem, unconfirmed } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { bareList, listUnder, pagedRows, type Identified } from '../transport/paging';
import type { ApiResponse } from '../transport/request';
import { bareAddress, emailKey, isAddress } from '../values/email';

// Woodpecker's `search` is "field=value,field=value", matched as a pattern, with no known way to
// escape anything. So it is sent a harmless part of each value, and the rows are filtered here.

const NOT_PLAIN_TEXT = /[,=\\^$|?*+()[\]{}]/;

export interface SearchTerm {
	/** For the `search` parameter. It may find more than was asked for, never less. */
	wire: string;
	/** All that `matches` goes by, so that two terms can be compared. */
	text: string;
	matches: (prospect: Identified) => boolean;
}

export function exactEmail(email: string): SearchTerm {
	const spellings = email.includes('=') ? [email.slice(email.indexOf('@'))] : [email];
	// Whether Woodpecker ignores case is undocumented. A repeated field means "or".
	const values = new Set([...spellings, ...spellings.map((text) => text.toLowerCase())]);
	const wires = [...values].map((value) => `email=${value}`);
	const key = emailKey(email);
	// `URL` cannot turn xn-- back into letters, so the other spelling is sought without its domain.
	if (key.includes('xn--')) wires.push(containing('email', `${key.split('@')[0]}@`).wire);
	return { wire: wires.join(), text: key, matches: (row) => emailKey(textOf(row.email)) === key };
}

export function containing(field: string, typed: string): SearchTerm {
	const text = field === 'email' ? bareAddress(typed) : typed;
	if (field === 'email' && isAddress(text)) return exactEmail(text);
	const [longest] = text
		.split(NOT_PLAIN_TEXT)
		.map(trim)
		.sort((a, b) => b.length - a.length);
	if (!longest) {
		throw new Problem(
			'A filter holds only punctuation',
			`Woodpecker cannot search for ${show(text)}.`,
		);
	}
	return {
		wire: `${field}=${longest}`,
		text,
		matches: (prospect) => fold(textOf(prospect[field])).includes(fold(text)),
	};
}

const PROSPECTS_PATH = '/v1/prospects';
const NONE_FOUND = /^(?:there are )?no prospects(?: matching| found|\.?$)/i;
const SMALL_PAGE = 100;
const LARGEST_PAGE = 1000;

/** A prospect as Woodpecker takes it. */
export type ProspectRecord = { email: string } & Record<string, string>;

/** An account, or one campaign in it. */
interface ProspectScope {
	clientId?: number;
	campaignId?: number;
}

interface ProspectQuery extends ProspectScope {
	ids?: number[];
	terms?: SearchTerm[];
	status?: string;
}

export interface SaveSettings extends ProspectScope {
	update: boolean;
	force?: boolean;
	/** The earliest time at which they are contacted. */
	sendAfter?: Date;
	/** What to do about a prospect who is refused for not being active. */
	ifInactive?: string;
}

const MISSPELT_KEYS = {
	'last replied': 'last_replied',
	snipet1: 'snippet1',
	snipet2: 'snippet2',
	snipet3: 'snippet3',
	snipet4: 'snippet4',
	snipper9: 'snippet9',
};

/** A misspelt key stays only if it holds something that its proper twin does not. */
function tidy(row: Identified): Identified {
	const tidied = { ...row };
	for (const [wrong, right] of Object.entries(MISSPELT_KEYS)) {
		if (!(wrong in row)) continue;
		tidied[right] ||= row[wrong];
		if (!row[wrong] || tidied[right] === row[wrong]) delete tidied[wrong];
	}
	return tidied;
}

export async function* listProspects(
	client: Client,
	{ clientId, campaignId, ids, terms, status }: ProspectQuery,
	limit = Infinity,
): AsyncGenerator<Identified> {
	const query = {
		per_page: limit > SMALL_PAGE ? LARGEST_PAGE : SMALL_PAGE,
		campaigns_id: campaignId,
		status,
		id: ids?.join(',') || undefined,
		search: terms?.map(({ wire }) => wire).join(',') || undefined,
	};
	const { quote } = (await client.connect()).connection;
	yield* pagedRows(client, {
		request: { path: PROSPECTS_PATH, query, clientId },
		firstPage: 1,
		open: (response) => {
			const { detail } = readErrorBody(response.body);
			if (detail && !NONE_FOUND.test(detail))
				throw new ApiProblem(
					'Woodpecker did not list the prospects',
					`It said: "${quote(detail)}".`,
				);
			const totalRows = Number(response.headers['x-total-count']);
			return { rows: bareList(response).map(tidy), totalRows };
		},
		keyOf: (row) => row.id,
		limit,
	});
}

export interface SavedProspect {
	id: IDataObject[string];
	wasInCampaign: boolean;
	followsLostAnswer: boolean;
}

export function isRefusedAsInactive(answer: unknown): boolean {
	return answer instanceof ApiProblem && answer.answer.code === 'E_INV_STATUS';
}

export function isMissingCampaign(rejection: Problem): boolean {
	return rejection instanceof ApiProblem && rejection.answer.code === 'E_RECORD_NOT_FOUND';
}

function resultsOf({ body }: ApiResponse): IDataObject[] {
	return objectsIn(fieldOf(body, 'prospects'));
}

/** Adds or updates prospects, and gives a way to ask what became of each address. */
export async function postProspects(
	client: Client,
	{ clientId, campaignId, update, force = false, sendAfter, ifInactive = '' }: SaveSettings,
	prospects: ProspectRecord[],
): Promise<(email: string) => SavedProspect | ApiProblem> {
	// As in Woodpecker's sample. Whether it takes "Z" or a "+" is undocumented.
	const send_after = sendAfter?.toISOString().replace(/\.\d+Z$/, '-0000');
	const campaign = campaignId && {
		campaign: defined({ campaign_id: campaignId, send_after }),
		force,
	};
	const response = await client.send({
		path: campaign ? '/v1/add_prospects_campaign' : '/v1/add_prospects_list',
		body: { ...campaign, update, prospects },
		clientId,
		method: 'POST',
		// A prospect who is already stored or enrolled is not added a second time.
		repeatable: true,
		// When all are refused, the reasons come with 200 or 400, depending on who reports it.
		accepts: (answer) => [200, 400].includes(answer.status) && resultsOf(answer).length > 0,
	});
	const { quote } = (await client.connect()).connection;
	const byEmail = new Map(resultsOf(response).map((row) => [fold(textOf(row.email)), row]));
	return (email) => {
		const result = byEmail.get(fold(email));
		if (!result) return unconfirmed(show(email));
		if (result.status !== 'ERROR' && isSuccess(response)) {
			return {
				id: result.id,
				wasInCampaign: result.prospect_campaign === 'DUPLICATE',
				followsLostAnswer: !!response.followsLostAnswer,
			};
		}
		const cure =
			result.code === 'E_INV_STATUS'
				? ` Their account-wide status is not active: they may have replied, bounced or opted out. ${ifInactive}`.trimEnd()
				: '';
		return new ApiProblem(
			'Woodpecker refused this prospect',
			`For ${show(email)} it said: ${quote(`${textOf(result.code)} "${textOf(result.msg)}"`)}.${cure}`,
			{ answer: { code: quote(textOf(result.code)) } },
		);
	};
}

/** Without a campaign, they leave the whole account. It answers 200 whether or not they exist. */
export async function deleteProspects(
	client: Client,
	{ clientId, campaignId }: ProspectScope,
	ids: number[],
): Promise<void> {
	const query = { id: ids.join(','), campaigns_id: campaignId };
	await client.send({ method: 'DELETE', path: PROSPECTS_PATH, query, clientId, repeatable: true });
}

export async function listResponses(
	client: Client,
	{ clientId, campaignId }: ProspectScope,
	id: number,
): Promise<IDataObject[]> {
	const { body } = await client.read({
		path: `/v2/prospects/${id}/responses`,
		query: { campaign_id: campaignId },
		clientId,
	});
	const responses = listUnder('responses', body, 'a list of responses');
	const email = textOf(fieldOf(body, 'email'));
	return responses.map((response) => ({ prospect_id: id, email, ...response }));
}
