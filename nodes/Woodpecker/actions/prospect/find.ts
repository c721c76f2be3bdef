import { exactEmail, listProspects } from '../../api/prospects';
import { Roster, severalMatches } from '../../api/roster';
import { NoMatch, Problem } from '../../base/problem';
import { fold } from '../../base/text';
import { textOf } from '../../base/values';
import type { Scope } from '../../form/account';
import { sendInBatches } from '../../runner/batches';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { collect, type Identified } from '../../transport/paging';
import { rowsPerUrl } from '../../transport/url';
import type { Parameters } from '../../values/parameters';
import {
	describeReference,
	labelOf,
	parsePersonReference,
	type PersonReference,
} from '../../values/reference';
import { asPositiveInteger } from '../../values/scalars';
import { blameMissingCampaign } from './requests';

interface Sought extends Scope {
	prospect: PersonReference;
}

export function readProspect(parameters: Parameters): PersonReference {
	return parsePersonReference(parameters.get('prospectId'), 'Prospect');
}

function termFor({ prospect }: Sought): string {
	return prospect.id !== undefined ? String(prospect.id) : exactEmail(prospect.email).wire;
}

function targetOf({ clientId, campaignId, prospect }: Sought): string {
	return JSON.stringify([clientId, campaignId, 'id' in prospect]);
}

export async function lookUpProspects(run: Run, batch: Sought[]): Promise<Roster<Identified>> {
	const { clientId, campaignId } = batch[0];
	const ids = batch.flatMap(({ prospect }) => prospect.id ?? []);
	const terms = batch.flatMap(({ prospect }) =>
		prospect.email ? [exactEmail(prospect.email)] : [],
	);
	const found = await collect(listProspects(run.client, { clientId, campaignId, ids, terms }));
	// Only a row that names the campaign proves that the prospect is in it.
	const inScope = found.filter(
		(row) => !campaignId || asPositiveInteger(row.campaign_id) === campaignId,
	);
	return new Roster(inScope, (row) => textOf(row.email));
}

function pick(roster: Roster<Identified>, { prospect, campaign }: Sought): Identified | Problem {
	const matches = roster.matching(prospect);
	if (matches.length === 1) return matches[0];
	const { kind, sought } = describeReference(prospect);
	if (matches.length) return severalMatches('Several prospects have this email', sought, matches);
	return new NoMatch(
		campaign ? `No prospect in this campaign has this ${kind}` : `No prospect has this ${kind}`,
		`${campaign ? `Campaign ${labelOf(campaign)}` : 'The account'} has no prospect with the ${kind} ${sought}.`,
	);
}

/** Looks up many prospects a request. A row fails unless exactly one matches it. */
export async function findProspects<Value extends Sought>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value & { found: Identified }>>> {
	const answered = await sendInBatches<Value, Identified>(run, rows, {
		purpose: 'prospect',
		place: (sought) => ({
			target: targetOf(sought),
			key: targetOf(sought) + fold(sought.prospect.email ?? termFor(sought)),
			capacity: rowsPerUrl(termFor(sought)),
		}),
		send: async (batch) => {
			const roster = await lookUpProspects(run, batch);
			return (sought) => pick(roster, sought);
		},
		diagnose: blameMissingCampaign,
	});
	return await run.map(answered, (value) => ({ ...value, found: value.answer }));
}

/** Costs no request when the ID is given. */
export async function prospectIdOf(run: Run, sought: Sought): Promise<number> {
	if (sought.prospect.id !== undefined) return sought.prospect.id;
	const found = pick(await lookUpProspects(run, [sought]), sought);
	if (found instanceof Problem) throw found;
	return found.id;
}
