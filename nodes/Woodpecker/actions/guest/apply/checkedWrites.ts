// Sends a run's updates, and reads back as much as its options ask for.

import { sortBy } from 'lodash';
import type { User } from '../../../api/guests';
import type { Roster } from '../../../api/roster';
import { getOrCreate, groupBy } from '../../../base/collections';
import { NoMatch, Problem } from '../../../base/problem';
import { UnsafeToRepeat } from '../../../runner/progress';
import { LAG_MS, NOT_SHOWN, readBack, type Shown } from '../../../runner/readBack';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { isWritten, UPDATED, writeOf } from '../record/writes';
import { holdsPermission } from '../shared/permissions';
import { guestKey, type GuestChange, type KnownGuest } from '../shared/requestedChange';
import {
	alarm,
	clearsOthers,
	firstWriteAmong,
	mismatch,
	OthersChanged,
	type FirstWrite,
	type Question,
} from './firstWrite';
import { sendPermissions, usersNow } from './permissions';

interface Alarm extends FirstWrite {
	problem: Problem;
	/** The client's users before that write. */
	before?: Roster<User>;
}

/** What the tries of one run have learnt about Woodpecker. */
interface Proof {
	answered: Set<Question>;
	alarm?: Alarm;
	/** An earlier try's first write, which did not show then. */
	unseen?: Alarm;
}

type Updates = Array<Row<GuestChange>>;

function needsFirstCheck({ options }: GuestChange): boolean {
	return !options.trustIds && !options.skipFirstCheck;
}

function isChecked(row: Row<GuestChange>): row is Row<KnownGuest> {
	return row.value.kind === 'knownGuest' && needsFirstCheck(row.value);
}

export class CheckedWrites {
	/** By client, the users as they were before this try wrote to them. */
	private readonly before = new Map<number, Roster<User> | undefined>();

	/** By client, the IDs of the guests for whom this run has sent something. */
	private readonly sent = new Map<number, Set<number>>();

	private constructor(
		private readonly run: Run,
		private readonly proof: Proof,
	) {}

	static async begin(run: Run): Promise<CheckedWrites> {
		const fresh: Proof = { answered: new Set() };
		const proof = await run.remember('proof', () => Promise.resolve(fresh));
		if (proof.alarm && !(proof.alarm.problem instanceof OthersChanged))
			[proof.unseen, proof.alarm] = [proof.alarm, undefined];
		return new CheckedWrites(run, proof);
	}

	/** Once a first write has gone wrong, fails these rows and gives false. */
	maySend(rows: Array<Row<unknown>>): boolean {
		const { alarm } = this.proof;
		if (!alarm) return true;
		for (const { record } of alarm.rows) this.run.fail(record, alarm.problem);
		const problem = new UnsafeToRepeat(
			'This row was not sent',
			"The run's first write did not pass its check. That row's error says what was seen.",
		);
		for (const { record } of rows)
			if (!record.failure && !isWritten(record)) this.run.fail(record, problem);
		return false;
	}

	async write(updates: Updates): Promise<void> {
		const { run } = this;
		if (!this.maySend(updates)) return;
		const lacksProof = !(await this.sendFirstWrites(updates.filter(isChecked)));
		const isWanted = (update: GuestChange): boolean =>
			update.options.verify || (lacksProof && needsFirstCheck(update));

		if (!this.maySend(updates)) return;
		const rest: Updates = [];
		const clients = new Set<number>();
		await run.each(updates, (value, record) => {
			if (record.failure) return;
			rest.push({ record, value });
			if (!isWritten(record)) clients.add(value.company.id);
		});
		// A further request to its client could undo a first write, so Verify looks at it again.
		await run.each(rest, ({ options, company }, record) => {
			const result = options.verify && clients.has(company.id) && record.resultOf(UPDATED);
			if (result) result.isReadBack = false;
		});
		await this.send(rest);

		if (!updates.some(({ value }) => isWanted(value))) return;
		const written = updates.filter(({ record }) => isWritten(record) && !record.failure);
		await this.readBack(written, isWanted);
	}

	private sentTo(companyId: number): Set<number> {
		return getOrCreate(this.sent, companyId, () => new Set());
	}

	private async send(updates: Updates): Promise<void> {
		await this.run.each(updates, ({ company, id }) => this.sentTo(company.id).add(id));
		await sendPermissions(this.run, updates);
	}

	/** One at a time, until each question is answered that these updates can answer. Gives whether it is. */
	private async sendFirstWrites(updates: Array<Row<KnownGuest>>): Promise<boolean> {
		const { run, proof } = this;
		for (const record of run.recordsOfAllTries) {
			const change = writeOf(record)?.outcome.change;
			if (change && change.kind !== 'stranger') this.sentTo(change.company.id).add(change.id);
			await run.pace();
		}
		await this.readUnseenAgain();

		const candidates: FirstWrite[] = [];
		for (const [id, rows] of groupBy(updates, ({ value }) => value.company.id)) {
			if (!this.before.has(id))
				this.before.set(id, await run.directory.users(id).catch(() => undefined));
			const isUnsent = (guest: number): boolean => !this.sentTo(id).has(guest);
			const holders = (this.before.get(id)?.rows ?? [])
				.filter(holdsPermission)
				.map((user) => user.id);
			const open = rows.filter(({ value }) => isUnsent(value.id));
			candidates.push(firstWriteAmong(open, new Set(holders.filter(isUnsent))));
			await run.pace();
		}

		const mostTellingFirst = sortBy(candidates, ({ answers }) => -answers.length);
		for (const first of mostTellingFirst) {
			if (proof.alarm) return false;
			if (first.answers.every((question) => proof.answered.has(question))) continue;
			await this.send(first.rows);
			await this.checkFirstWrite(first);
		}
		return candidates.every(({ answers }) =>
			answers.every((question) => proof.answered.has(question)),
		);
	}

	/** Woodpecker's list may only have been slow, so a retry looks again before it sends anything. */
	private async readUnseenAgain(): Promise<void> {
		const { unseen } = this.proof;
		if (!unseen) return;
		this.proof.unseen = undefined;
		this.before.set(unseen.rows[0].value.company.id, unseen.before);
		for (const { record } of unseen.rows) {
			const result = record.resultOf(UPDATED);
			if (result?.answer === true) Object.assign(result, { status: 'accepted', isReadBack: false });
		}
		await this.checkFirstWrite(unseen);
	}

	private async checkFirstWrite(first: FirstWrite): Promise<void> {
		const { rows, answers } = first;
		const written = rows.filter(({ record }) => isWritten(record));
		await this.readBack(written, () => true, first);
		if (rows.every(({ record }) => writeOf(record)?.isReadBack))
			for (const question of answers) this.proof.answered.add(question);
	}

	/** A `first` write has to hold for the run to go on. */
	private async readBack(
		written: Updates,
		isWanted: (update: GuestChange) => boolean,
		first?: FirstWrite,
	): Promise<void> {
		await readBack(this.run, written, {
			change: UPDATED,
			isWanted,
			place: (update) => ({
				target: String(update.company.id),
				key: guestKey(update),
				capacity: Infinity,
			}),
			read: async (batch) => {
				let shown = await this.look(batch, !!first);
				if (batch.some((one) => shown(one) instanceof Problem)) {
					await this.run.client.pause(LAG_MS);
					shown = await this.look(batch, !!first);
				}
				const problem = batch.map(shown).find((one) => one instanceof UnsafeToRepeat);
				if (first && problem)
					this.proof.alarm = { ...first, problem, before: this.before.get(batch[0].company.id) };
				return shown;
			},
		});
	}

	private async look(
		[{ company }]: GuestChange[],
		isFirst: boolean,
	): Promise<(update: GuestChange) => Shown> {
		const { sharing } = this.run;
		const after = await usersNow(this.run, company.id);

		const wasSent = (id: number): boolean =>
			this.sentTo(company.id).has(id) || sharing.wasSentByOther(guestKey({ company, id }));
		const evidence = { company, before: this.before.get(company.id), after, wasSent };
		const ofOthers = clearsOthers(evidence) ? alarm(evidence) : undefined;
		return (update) => {
			const problem = mismatch(after, update);
			if (!problem || ofOthers) return ofOthers;
			if (sharing.wasSentByOther(guestKey(update))) return NOT_SHOWN;
			// A guest who has just been removed says nothing about the request.
			return isFirst && !(problem instanceof NoMatch) ? alarm(evidence, problem) : problem;
		};
	}
}
