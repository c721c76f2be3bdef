import type { IDataObject } from 'n8n-workflow';

import { show } from '../base/show';
import { fold } from '../base/text';
import { fieldOf, objectsIn, textOf } from '../base/values';
import { isSuccess } from '../transport/answers';
import { ApiProblem, unconfirmed } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { bareList, pagedRows, type Identified } from '../transport/paging';
import type { ApiRequest, ApiResponse } from '../transport/request';

export const PROSPECTS_PATH = '/v1/prospects';
export const LARGEST_PAGE = 1000;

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

export function listProspects(
	client: Client,
	clientId: number | undefined,
	query: ApiRequest['query'],
): AsyncGenerator<Identified> {
	return pagedRows(client, {
		request: { path: PROSPECTS_PATH, query: { per_page: LARGEST_PAGE, ...query }, clientId },
		firstPage: 1,
		open: (response) => ({
			rows: bareList(response).map(tidy),
			totalRows: Number(response.headers['x-total-count']),
		}),
		keyOf: (row) => row.id,
	});
}

function resultsOf({ body }: ApiResponse): IDataObject[] {
	return objectsIn(fieldOf(body, 'prospects'));
}

/** Adds or updates prospects, and gives a way to ask what became of each address. */
export async function postProspects(
	client: Client,
	request: Pick<ApiRequest, 'path' | 'body' | 'clientId'>,
): Promise<(email: string) => IDataObject | ApiProblem> {
	const response = await client.send({
		...request,
		method: 'POST',
		// A prospect who is already stored or enrolled is not added a second time.
		repeatable: true,
		// When all are refused, the reasons come with 200 or 400, depending on who reports it.
		accepts: (answer) => [200, 400].includes(answer.status) && resultsOf(answer).length > 0,
	});
	const { quote } = await client.connect();
	const byEmail = new Map(resultsOf(response).map((row) => [fold(textOf(row.email)), row]));
	return (email) => {
		const result = byEmail.get(fold(email));
		if (!result) return unconfirmed(show(email));
		if (result.status !== 'ERROR' && isSuccess(response)) return result;
		const cure =
			result.code === 'E_INV_STATUS'
				? ' They are not active: they may have replied, bounced or opted out.'
				: '';
		return new ApiProblem(
			'Woodpecker refused this prospect',
			`For ${show(email)} it said: ${quote(`${textOf(result.code)} "${textOf(result.msg)}"`)}.${cure}`,
		);
	};
}
