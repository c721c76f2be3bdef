import type { IDataObject } from 'n8n-workflow';

import type { WasIgnored } from '../../api/campaignEdits';
import { campaignKey, getCampaign, postCampaignStatus } from '../../api/campaigns';
import { groupBy } from '../../base/collections';
import { Problem, raise } from '../../base/problem';
import { show } from '../../base/values';
import { readInCampaign } from '../../form/account';
import { sendEach, type SingleRequest } from '../../runner/batches';
import { readBack } from '../../runner/readBack';
import type { Row, RowRecord } from '../../runner/row';
import type { Run } from '../../runner/run';
import { ApiProblem, unverified } from '../../transport/apiProblem';
import type { Client } from '../../transport/client';
import type { Identified } from '../../transport/paging';
import type { Parameters } from '../../values/parameters';
import {
	checkStatus,
	isEditable,
	MADE_EDITABLE,
	readEditingOptions,
	RESUMED,
	stoppedBy,
	stoppedCampaigns,
	type Editable,
} from './editable';

/** One request of an edit. It is skipped for a row whose `content` is undefined. */
interface EditRequest<Value> extends Omit<SingleRequest<Value, unknown>, 'send'> {
	send: (client: Client, value: Value, campaign: Identified) => Promise<WasIgnored | void>;
}

interface Edit<Input, Checked> {
	read: (parameters: Parameters) => Input;
	/** Holds a row against its campaign before anything changes. */
	check: (
		input: Input & Editable,
		campaign: Identified,
		client: Client,
	) => Checked | Promise<Checked>;
	requests: Array<EditRequest<Input & Checked & Editable>>;
	/** Whether a row may only go through if all earlier rows of its campaign have. */
	keepsOrder?: boolean;
	/** What a row says besides the campaign's ID, name and status. `sentTo` is what its edit met. */
	output: (value: Input & Checked, campaign: Identified, sentTo?: Identified) => IDataObject;
}

function outOfOrder(): Problem {
	return new Problem(
		'This step was not added, because an earlier one for the campaign failed',
		'The steps would be mailed in the wrong order. Correct the earlier one first.',
	);
}

/** Sends one request and reads the campaign back. An edit that does not show counts as unknown. */
async function sendAndReadBack<Value extends Editable>(
	run: Run,
	{ send }: EditRequest<Value>,
	value: Value,
): Promise<Identified> {
	const before = await getCampaign(run.client, value);
	const wasIgnored = await send(run.client, value, before).finally(() => run.client.forgetReads());
	if (!wasIgnored) return before;
	const after = await getCampaign(run.client, value).catch((error) => raise(unverified(error)));
	if (!wasIgnored(before, after)) return before;
	const message = 'Woodpecker accepted the change, but does not show it';
	throw new ApiProblem(message, 'Look in Woodpecker before you repeat it.', { inDoubt: true });
}

async function resume<Value extends Editable>(run: Run, rows: Array<Row<Value>>): Promise<void> {
	const sent = await sendEach(run, rows, {
		change: RESUMED,
		key: campaignKey,
		needsReadBack: () => true,
		send: (campaign) => postCampaignStatus(run.client, campaign, 'run'),
	});
	await readBack(run, sent, {
		change: RESUMED,
		place: (value) => ({ target: '', key: campaignKey(value), capacity: 1 }),
		read: async ([address]) => {
			const { status } = await getCampaign(run.client, address);
			// One that has nobody left to mail may be completed at once.
			if (status === 'RUNNING' || status === 'COMPLETED') return () => undefined;
			const message = 'Woodpecker accepted the request to resume, but does not show it';
			return () => new Problem(message, `The status is still ${show(status)}.`);
		},
	});
}

/** `named` are all rows of the campaign, and `checked` those that have passed their checks. */
async function editCampaign<Input extends object, Checked extends object>(
	run: Run,
	{ requests, keepsOrder, output }: Edit<Input, Checked>,
	named: RowRecord[],
	checked: Array<Row<Input & Checked & Editable>>,
): Promise<void> {
	const address = checked[0].value;
	const open = (): typeof checked => checked.filter(({ record }) => !record.failure);
	const read = async (): Promise<Identified | undefined> =>
		await getCampaign(run.client, address).catch(
			(error) => void open().forEach(({ record }) => run.fail(record, error)),
		);
	const firstFailure = (): number =>
		named.find(({ failure }) => keepsOrder && failure)?.origin.item ?? Infinity;

	// 1. Read the status now: someone may have paused it while the node worked on other campaigns.
	run.client.forgetReads();
	const found = await read();
	if (!found) return;
	const before = named.map(stoppedBy).find(Boolean) ?? found;
	const failedAt = firstFailure();
	const ready = await run.map(checked, (value) => {
		if (value.item > failedAt) throw outOfOrder();
		checkStatus(value, before);
		return { ...value, before };
	});

	// 2. Make it editable.
	if (!isEditable(before)) {
		const needing = ready.filter(({ value }) => !value.takesAnyStatus);
		await sendEach(run, needing, {
			change: MADE_EDITABLE,
			key: campaignKey,
			send: (campaign) => postCampaignStatus(run.client, campaign, 'make_editable'),
		});
	}

	// 3. Edit, and read each edit back.
	for (const request of requests) {
		const concerned = open().filter(
			({ value }) => !request.content || request.content(value) !== undefined,
		);
		await sendEach(run, concerned, {
			...request,
			send: async (value) => {
				if (value.item > firstFailure()) throw outOfOrder();
				return await sendAndReadBack(run, request, value);
			},
		});
	}

	// 4. Resume, unless someone has changed the status since an earlier try stopped it.
	const isWanted = ready.every(({ record, value }) => !record.failure && value.resume);
	const isAsLeft = isEditable(found) || found.status === 'RUNNING';
	const stopped = open().filter(({ record }) => stoppedBy(record));
	if (isWanted && isAsLeft && before.status === 'RUNNING') await resume(run, stopped);

	// 5. Report.
	const after = open().length ? await read() : undefined;
	if (!after) return;
	// The others that are left idle have a warning of their own.
	const wasIdle = before.status !== 'RUNNING' && before.status !== 'COMPLETED';
	if (isWanted && wasIdle && after.status !== 'RUNNING')
		run.hint(
			`The campaign ${show(after.name)} is not sending. 'Resume Afterwards' only runs one that was running before, and its status was ${show(before.status)}.`,
			'warning',
		);
	await run.finish(open(), (value, record) => ({
		id: after.id,
		name: after.name,
		status: after.status,
		previous_status: before.status,
		...output(value, after, record.resultOf(requests[0].change)?.answer as Identified | undefined),
	}));
}

/** Checks all rows, and then takes one campaign at a time, so that an error finds only one open. */
export async function editCampaigns<Input extends object, Checked extends object>(
	run: Run,
	edit: Edit<Input, Checked>,
): Promise<void> {
	// The campaign comes first, so that a row that fails later is known to belong to it.
	const named = await readInCampaign(run, ({ item }) => ({ item }));
	const inputs = await run.map(named, (value) => {
		const parameters = run.parameters(value.item);
		return { ...value, ...edit.read(parameters), ...readEditingOptions(parameters) };
	});
	const checked = await run.lookUp('campaign', inputs, async (input) => {
		const campaign = await getCampaign(run.client, input);
		checkStatus(input, campaign);
		return { ...input, ...(await edit.check(input, campaign, run.client)) };
	});

	run.beginWriting();
	const namedBy = groupBy(named, ({ value }) => campaignKey(value));
	for (const [key, rows] of groupBy(checked, ({ value }) => campaignKey(value))) {
		const records = (namedBy.get(key) ?? []).map(({ record }) => record);
		// An earlier try may have finished it.
		if (rows.some(({ record }) => !record.output)) await editCampaign(run, edit, records, rows);
	}
	const stopped = stoppedCampaigns(run.records);
	if (stopped) run.hint(stopped, 'warning');
}
