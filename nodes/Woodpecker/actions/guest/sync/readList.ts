// Sync's list, and the guests whom it leaves out.
import { sumBy } from 'lodash';
import type { INodeParameters } from 'n8n-workflow';

import { withLabel, type NamedCompany } from '../../../api/directory';
import { groupBy, lazily } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { plural } from '../../../base/text';
import { fieldOf } from '../../../base/values';
import type { ListShape } from '../../../earlierNodes/gaps';
import {
	isInsideLoop,
	runsOfSourcesInCycle,
	upstreamOf,
	type Upstream,
} from '../../../earlierNodes/upstream';
import { checkList, type ListCheck } from '../../../earlierNodes/wholeList';
import { TABLE_MODES } from '../../../form/tableInput';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { DAY_MS, type Clock } from '../../../values/date';
import { placeholdersIn } from '../../../values/expressions';
import { parseJson } from '../../../values/json';
import type { Parameters } from '../../../values/parameters';
import { oneOf, parseFlag, parseLimit, parsePercent } from '../../../values/scalars';
import { addGuestRow, allClients, lookUpGuests, readClients, type Found } from '../read/lookUp';
import type { GuestInput } from '../read/readGuests';
import { holdsPermission } from '../shared/permissions';
import {
	endOf,
	leaveAlone,
	revocationIn,
	type GuestChange,
	type Planned,
	type RequestedChange,
} from '../shared/requestedChange';
import type { Requested } from '../steps';
import { earlierRuns, NOBODY_REVOKED, rememberRun, Unlisted } from './unlisted';

const PLANNED_DAYS = 31;
const DANGER = 'Everyone who is left out would lose their permissions.';

/** A list that is cut outranks one that may be, for which the user can vouch. */
function refusalOf(
	run: Run,
	{ gaps, warnings }: ListCheck,
	isVouched: boolean,
): Problem | undefined {
	for (const warning of warnings) run.hint(warning, 'warning');
	const cut = gaps.find(({ cure }) => cure);
	if (cut)
		return new Problem(
			'Sync would get only a part of the list',
			`${cut.cause} ${DANGER}`,
			cut.cure,
		);
	if (isVouched || !gaps.length) return undefined;
	return new Problem(
		'Sync cannot tell whether it gets the whole list',
		`${gaps[0].cause} ${DANGER}`,
		"If the list really is whole, add the option 'List Is Whole'.",
	);
}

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
	if (isInsideLoop(upstream())) {
		throw new Problem(
			'Sync cannot run inside Loop Over Items',
			`It would get one batch at a time. ${DANGER} Connect it to the whole list, or to the loop's 'done' output.`,
		);
	}
}

function shapeOf(run: Run, parameters: Parameters): ListShape {
	const mode = oneOf(['fields', 'json', ...TABLE_MODES])(parameters.get('inputMode'), 'Input Mode');
	if (mode === 'file') return 'file';
	if (run.records.length > 1) return run.items.length === 1 && mode === 'json' ? 'packed' : 'rows';
	if (mode !== 'json' || placeholdersIn(parameters.stored.guestsJson).length) return 'row';
	const json = parseJson(parameters.get('guestsJson'), 'Guests (JSON)');
	return Array.isArray(fieldOf(json, 'guests') ?? json) ? 'packed' : 'row';
}

function isTypedIn({ inputMode, guests, guestsJson }: INodeParameters): boolean {
	const isInForm = inputMode === 'fields' || inputMode === 'json';
	return isInForm && !JSON.stringify([guests, guestsJson]).includes('"=');
}

/** Whether the access has run out as the list had planned. */
function isRecentExpiry({ until }: GuestChange, { now, timeZone }: Clock): boolean {
	return !!until?.hasPassed && now - endOf(until.text, timeZone) < PLANNED_DAYS * DAY_MS;
}

async function findListed(
	{ directory }: Run,
	{ company: named, guest }: GuestInput,
): Promise<Found> {
	const company = withLabel(await directory.company(named));
	// Only someone who is given by email alone can be an invitee.
	const found = await (guest.id === undefined
		? directory.findGuest(company, guest)
		: directory.guest(company, guest));
	return { company, guest: found };
}

/** Fails the rows that may have been meant for an unlisted guest, and gives the others. */
async function withoutSlips(
	run: Run,
	rows: Array<Row<RequestedChange>>,
	unlisted: Unlisted,
): Promise<Array<Row<RequestedChange>>> {
	for (const ofClient of groupBy(rows, ({ value }) => value.company.id).values()) {
		await run.each(ofClient, (change) => {
			const problem = unlisted.problemWith(change);
			if (problem) throw problem;
		});
	}
	return rows.filter(({ record }) => !record.failure);
}

function hintAtAbsent(run: Run, outcomes: Planned): void {
	const absent = outcomes.filter(({ value }) => value.change.onlyIfNoRowFailed);
	if (absent.some(({ value }) => value.kind === 'skipped')) run.hint(NOBODY_REVOKED, 'warning');
	else if (absent.length)
		run.hint(`The list does not name ${plural(absent.length, 'guest')} with permissions.`);
}

/** Each row stays paired with its item, wherever it stands. */
function putLossesFirst(run: Run, outcomes: Planned): void {
	const losses = new Set(
		outcomes.filter(({ value }) => revocationIn(value)).map(({ record }) => record),
	);
	// n8n retries a node under Continue only if its first row has failed, so that one stays.
	const staying = run.records[0]?.failure ? run.records.slice(0, 1) : [];
	const others = run.records.slice(staying.length).filter((record) => !losses.has(record));
	run.records = [...staying, ...losses, ...others];
}

export async function readList(run: Run): Promise<Requested> {
	const upstream = lazily(() => upstreamOf(run));
	refuseWrongUse(run, upstream);
	const parameters = run.parameters(0);
	const options = parameters.collection('options');
	const maxRevocations = parseLimit(parameters.get('maxRevocations'), 'Max Revocations');
	const percent = parsePercent(parameters.get('maxRevocationPercent'), 'Max Revocation Percent');
	const isAgencyWide = options.optional('allCompanies', 'Include All Active Clients', parseFlag);
	const isWhole = options.optional('listIsWhole', 'List Is Whole', parseFlag);

	const { rows, question } = await lookUpGuests(run, { audience: 'guests' }, (input) =>
		findListed(run, input),
	);
	const list = rows.map(({ value }) => value);
	const sourceRuns = runsOfSourcesInCycle(upstream());
	const afterApplying = (outcomes: Planned): void => {
		hintAtAbsent(run, outcomes);
		rememberRun(run, list, sourceRuns);
		putLossesFirst(run, outcomes);
	};
	if (!rows.length) {
		run.hint(NOBODY_REVOKED, 'warning');
		return { rows, question, rules: {}, afterApplying };
	}
	const listCheck = isTypedIn(run.node.parameters)
		? undefined
		: checkList(upstream(), shapeOf(run, parameters));
	const everyClient = await allClients(run);
	const byId = new Map<number | undefined, NamedCompany>(
		everyClient.map((one) => [one.id, withLabel(one)]),
	);
	const named = new Set(list.map(({ company }) => company.id));
	const others = everyClient.filter(({ id, active }) => active && !named.has(id));
	const covered = [...named, ...(isAgencyWide ? others.map(({ id }) => id) : [])];
	const scope = covered.flatMap((id) => byId.get(id) ?? []);
	const { clients, unread } = await readClients(run, scope);
	if (unread.length) {
		const [{ company, problem }] = unread;
		throw problem.after(`The guests of the client ${company.label} could not be read.`);
	}
	const holders = sumBy(clients, ({ guests }) => guests.filter(holdsPermission).length);
	const earlier = earlierRuns(run, sourceRuns);
	const unlisted = new Unlisted(clients, list, earlier);
	const absent = unlisted.revocations.map((change) => {
		const row = addGuestRow(run, change, run.node.parameters.inputMode !== 'file');
		return earlier.hasFailures ? { ...row, value: leaveAlone(change, NOBODY_REVOKED) } : row;
	});
	return {
		rows: [...(await withoutSlips(run, rows, unlisted)), ...absent],
		question,
		rules: { isOneList: true },
		limits: {
			maxRevocations,
			share: { percent, holders },
			isPlanned: (change) => isRecentExpiry(change, run.clock),
			revokedEarlier: earlier.revoked,
		},
		refusal: listCheck && refusalOf(run, listCheck, !!isWhole),
		clientsLeftAlone: isAgencyWide ? [] : others.map(({ name }) => name),
		afterApplying,
	};
}
