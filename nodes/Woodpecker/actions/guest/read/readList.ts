// Sync's list, and the guests whom it leaves out.
import { lazily } from '../../../base/lazy';
import { Problem, raise } from '../../../base/problem';
import { fieldOf } from '../../../base/values';
import { placeholdersIn } from '../../../input/mail/templates';
import { parseJson } from '../../../input/values/json';
import { parseFlag, parseLimit, parsePercent } from '../../../input/values/scalars';
import { withLabel } from '../../../lookup/directory';
import type { Parameters } from '../../../parameters/parameters';
import type { Run } from '../../../runner/run';
import type { Refusal } from '../check/check';
import {
	DANGER,
	gapsBefore,
	isInsideLoop,
	type Gap,
	type ListShape,
	type Upstream,
} from '../check/wholeList';
import { holdsPermission, SPARED, Unlisted } from '../plan/unlisted';
import type { Wishes } from '../steps';
import { addGuestRow, allClients, lookUpGuests, readClients, type Found } from './lookUp';
import type { GuestInput } from './readGuests';
import { parseGuestMode } from './sources';
import { earlierRuns, rememberRun, upstreamOf } from './upstream';

function refuseWrongUse(run: Run, upstream: () => Upstream): void {
	if (run.isTool) {
		throw new Problem(
			'An AI agent cannot use Sync Guest Permissions',
			`${DANGER} Use 'Update Guest Permissions', which changes only the people that it is given.`,
		);
	}
	if (run.node.executeOnce) {
		throw new Problem(
			"Sync cannot run with 'Execute Once'",
			`It would get only the first row. ${DANGER} Turn 'Execute Once' off in the node's Settings tab.`,
		);
	}
	if (isInsideLoop(upstream(), run.node.name)) {
		throw new Problem(
			'Sync cannot run inside Loop Over Items',
			`It would get one batch at a time. ${DANGER} Connect it to the whole list, or to the loop's 'done' output.`,
		);
	}
}

function shapeOf(run: Run, parameters: Parameters): ListShape {
	const mode = parseGuestMode(parameters.get('inputMode'), 'Input Mode');
	if (mode === 'file') return 'file';
	if (run.records.length > 1) return 'rows';
	if (mode !== 'json' || placeholdersIn(parameters.stored.guestsJson).length) return 'row';
	const json = parseJson(parameters.get('guestsJson'), 'Guests (JSON)');
	return Array.isArray(fieldOf(json, 'guests') ?? json) ? 'rows' : 'row';
}

/** The first gap that this version refuses. It warns of the others. */
function refusalAmong(run: Run, gaps: Gap[]): Refusal | undefined {
	const refusal = gaps.find(({ isCertain }) => isCertain || run.features.refusesSplitList);
	for (const { cause, cure } of refusal ? [] : gaps)
		run.hint(`Sync may have got only a part of the list. ${cause} ${cure}`, 'warning');
	return refusal;
}

async function findListed(
	{ directory }: Run,
	{ company: named, guest }: GuestInput,
): Promise<Found> {
	const company = withLabel(await directory.company(named));
	// Only someone who is given by email alone can be an invitee.
	const before = await (guest.id === undefined
		? directory.findGuest(company, guest)
		: directory.guest(company, guest));
	return { company, before };
}

export async function readList(run: Run): Promise<Wishes> {
	const upstream = lazily(() => upstreamOf(run));
	refuseWrongUse(run, upstream);
	const parameters = run.parameters(0);
	const options = parameters.collection('options');
	const maxRevocations = parseLimit(parameters.get('maxRevocations'), 'Max Revocations');
	const percent = run.features.limitsShare
		? parsePercent(parameters.get('maxRevocationPercent'), 'Max Revocation Percent')
		: 100;
	const isAgencyWide = options.optional('allCompanies', 'Include All Active Clients', parseFlag);
	const isWhole = options.optional('listIsWhole', 'List Is Whole', parseFlag);

	const rows = await lookUpGuests(run, { audience: 'guests' }, (input) => findListed(run, input));
	const list = rows.map(({ value }) => value);
	const afterwards = (): void => rememberRun(run, list);
	if (!rows.length) {
		run.hint(SPARED, 'warning');
		return { rows, rules: {}, afterwards };
	}
	const gaps = isWhole ? [] : gapsBefore(upstream(), run.node.name, shapeOf(run, parameters));
	const named = new Map(list.map(({ company }) => [company.id, company]));
	const others = (await allClients(run)).filter(({ id, active }) => active && !named.has(id));
	const scope = [...named.values(), ...(isAgencyWide ? others.map(withLabel) : [])];
	const clients = (await readClients(run, scope)).map((client) =>
		client instanceof Problem ? raise(client) : client,
	);
	const holders = clients.reduce(
		(sum, { guests }) => sum + guests.filter(holdsPermission).length,
		0,
	);
	const earlier = earlierRuns(run);
	const unlisted = new Unlisted(clients, list, earlier);
	return {
		rows: [...rows, ...unlisted.revocations.map((wish) => addGuestRow(run, wish))],
		rules: { isOneList: true, objectionTo: (wish) => unlisted.objectionTo(wish) },
		limits: { maxRevocations, share: { percent, holders }, revokedEarlier: earlier.revoked },
		refusal: refusalAmong(run, gaps),
		leftAlone: isAgencyWide ? [] : others.map(({ name }) => name),
		afterwards,
	};
}
