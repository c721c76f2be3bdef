import type { IDataObject } from 'n8n-workflow';

import { campaignKey, getCampaign, postCampaignStatus } from '../../api/campaigns';
import { once } from '../../base/once';
import { Problem, toProblem } from '../../base/problem';
import { show } from '../../base/show';
import { objectOf } from '../../base/values';
import { sendEach, type SingleRequest } from '../../runner/batches';
import type { Notes } from '../../runner/journal';
import type { Change } from '../../runner/progress';
import type { Slot } from '../../runner/report';
import type { Row, Run } from '../../runner/run';
import { isInDoubt } from '../../transport/apiProblem';
import type { Identified } from '../../transport/paging';
import { isEditable, type Editable } from './editable';

export interface Edit<Value> {
	/** The requests that make the change, in order. One is skipped where its `content` is undefined. */
	parts: Array<SingleRequest<Value, IDataObject | void>>;
	/** What a row says besides the campaign's ID, name and status. */
	result: (value: Value, campaign: Identified, answer: IDataObject) => IDataObject;
}

type Idle = 'is not sending' | 'may not be sending' | undefined;

const SAVED = 'The change was saved.';
const SAVED_IN_PART = 'Part of the change may have been saved.';

function statusChange(done: string): Change {
	return {
		one: 'campaign',
		many: 'campaigns',
		done,
		ifRunAgain: 'Look at them in Woodpecker before you run this again.',
		sentOnce: true,
	};
}

const STATUS_CHANGES = {
	make_editable: statusChange('made editable'),
	run: statusChange('resumed'),
};

/** One campaign's way to an editable status, through its rows' changes, and back. */
class Editing<Value extends Editable> {
	private readonly before: Identified;
	/** Set while this node is the reason that the campaign sends nothing. A retry inherits it. */
	private readonly state: Notes<Idle>;
	private readonly answers = new Map<Slot, IDataObject>();
	private saved = '';

	constructor(
		private readonly run: Run,
		private readonly rows: Array<Row<Value>>,
	) {
		this.before = rows[0].value.before;
		this.state = run.journal.step();
	}

	async complete({ parts, result }: Edit<Value>): Promise<void> {
		this.warn();
		let standing = isEditable(this.before)
			? this.rows
			: await this.setStatus(this.rows, 'make_editable');
		for (const [index, part] of parts.entries()) {
			if (index > 0) this.warn(SAVED_IN_PART);
			standing = await this.send(standing, part);
		}
		this.warn(SAVED);
		const mayResume =
			standing.length === this.rows.length && standing.every(({ value }) => value.resume);
		if (mayResume && this.before.status === 'RUNNING')
			standing = await this.setStatus(standing, 'run');
		if (!standing.length) return;

		this.run.client.forgetReads();
		const now = await getCampaign(this.run.client, standing[0].value).catch(toProblem);
		await this.run.settle(standing, (value, slot) => {
			if (now instanceof Problem) throw now;
			return {
				id: now.id,
				name: now.name,
				status: now.status,
				previous_status: this.before.status,
				...result(value, now, this.answers.get(slot) ?? {}),
			};
		});
		this.warn('');
	}

	private async send(
		rows: Array<Row<Value>>,
		part: Edit<Value>['parts'][number],
	): Promise<Array<Row<Value>>> {
		const concerned = rows.filter(
			({ value }) => !part.content || part.content(value) !== undefined,
		);
		for (const { slot, value } of await sendEach(this.run, concerned, part))
			this.answers.set(slot, objectOf(value.answer));
		return rows.filter(({ slot }) => !slot.results);
	}

	/** Keeps up to date what the error of a row that has not failed yet would have to add. */
	private warn(saved = this.saved): void {
		this.saved = saved;
		const state = this.state.get('idle');
		const idle = state
			? `The campaign ${show(this.before.name)} ${state}: run it when it is right.`
			: '';
		for (const { slot } of this.rows) {
			if (!(slot.results?.[0] instanceof Problem))
				slot.aftermath = `${saved} ${idle}`.trim() || undefined;
		}
	}

	private async setStatus(
		rows: Array<Row<Value>>,
		status: keyof typeof STATUS_CHANGES,
	): Promise<Array<Row<Value>>> {
		const noteIdle = (idle: Idle): void => {
			this.state.set('idle', idle);
			this.warn();
		};
		const onSuccess = (): void => noteIdle(status === 'run' ? undefined : 'is not sending');
		return await sendEach(this.run, rows, {
			change: STATUS_CHANGES[status],
			key: campaignKey,
			// Noted here, because a failure or a cancellation may end the step before it returns.
			send: (campaign) =>
				postCampaignStatus(this.run.client, campaign, status).then(onSuccess, (error: unknown) => {
					if (isInDoubt(error)) noteIdle('may not be sending');
					throw error;
				}),
		});
	}
}

/** Takes one campaign at a time, so that an error that stops the execution finds only one open. */
export async function editCampaigns<Value extends Editable>(
	run: Run,
	rows: Array<Row<Value>>,
	edit: Edit<Value>,
): Promise<void> {
	const byCampaign = new Map<string, Array<Row<Value>>>();
	await run.map(rows, (value, slot) =>
		once(byCampaign, campaignKey(value), () => []).push({ slot, value }),
	);
	for (const [key, ofCampaign] of byCampaign) {
		run.journal.begin(key);
		await new Editing(run, ofCampaign).complete(edit);
	}
}
