// Plays a history step by step, and checks every run of the node as soon as it has ended.
import { changedBy, execute, wasCalm } from './execution';
import { complaintsAbout } from './invariants';
import { applyMandate, emptyMandate, revokeMandate, sheetMandate, undoMandate } from './mandates';
import { givenBy, shownBy } from './report';
import { itemsOf, linesOf } from './sheet';
import { applyWorkflow, revokeWorkflow, sheetWorkflow, undoWorkflow } from './workflows';

const CALM_UNDO = { kind: 'undo', onError: 'stopWorkflow', faults: [] };

const countedBack = (list, back) => list.at(-1 - (back % list.length));

function fail(run, complaints) {
	const { error, rows, failed } = run.outcome;
	const details = {
		step: run.step,
		requests: run.requests.map(({ method, path, body, status }) =>
			[method, path, JSON.stringify(body), status].join(' '),
		),
		output: error ? [error.message, error.description] : [rows, failed.map(({ json }) => json)],
		log: run.log,
	};
	throw new Error(`${complaints.join('\n')}\n${JSON.stringify(details, null, 1)}`);
}

/** Has a method for each kind of step. */
export class Player {
	/** Every run so far, with what the history knows about it. */
	readonly runs = [];
	private readonly dryRuns = [];
	private readonly writingRuns = [];
	/** Those whom the latest run has changed, or would have. */
	private concerned = [];

	constructor(private readonly world) {}

	timePasses({ weeks }) {
		this.world.days += 7 * weeks;
	}

	guestLeaves({ who }) {
		this.world.remove(this.world.people[who]);
	}

	concernedGuestLeaves({ who }) {
		if (this.concerned.length) this.world.remove(this.concerned[who % this.concerned.length]);
	}

	guestJoins({ who, permissions }) {
		this.world.join(this.world.people[who], permissions);
	}

	invitationsAreAccepted() {
		this.world.woodpecker.acceptInvitations();
	}

	accountIsSwapped() {
		this.world.swapAccount();
	}

	async dryRun(step) {
		const run = await this.runSheet(step);
		this.check(run, emptyMandate());
		if (!run.outcome.rows.length) return;
		const { must, wanted } = sheetMandate(run);
		const differs = (standings, { key }) =>
			key in standings && standings[key] !== run.before.standings[key];
		const shown = shownBy(run);
		const wrong = run.people.filter((person) =>
			shown.includes(person)
				? !differs(wanted, person)
				: differs(must, person) && !run.failedRequests.length,
		);
		if (wrong.length) fail(run, [`the dry run is wrong about ${wrong.map(({ key }) => key)}`]);
		this.concerned = shown;
		this.dryRuns.push({ ...run, wanted });
	}

	async apply(step) {
		const dryRun = countedBack(this.dryRuns, step.back);
		if (!dryRun) return;
		const workflow = applyWorkflow(step, dryRun, this.world.now);
		const run = await execute(this.world, step, workflow, { dryRunItems: dryRun.outcome.items });
		await this.checkWriting({ ...run, dryRun }, applyMandate(run, dryRun));
	}

	async realRun(step) {
		const run = await this.runSheet(step);
		await this.checkWriting(run, sheetMandate(run));
	}

	async revokeEverywhere(step) {
		const { email } = this.world.people[step.who];
		const run = await execute(this.world, step, revokeWorkflow(step, email));
		await this.checkWriting(run, revokeMandate(run, email));
	}

	async undo(step) {
		const earlier = countedBack(this.writingRuns, step.back);
		if (!earlier) return;
		const sources = Object.keys(givenBy(earlier));
		const run = await this.runUndo(step, earlier, sources[step.source % sources.length]);
		await this.checkWriting(run, undoMandate(run, earlier));
	}

	private async runSheet(step) {
		const lines = linesOf(step, this.world);
		const items = itemsOf(lines, step, this.world.now);
		return { ...(await execute(this.world, step, sheetWorkflow(step), { items })), lines };
	}

	private async runUndo(step, earlier, source) {
		const workflow = undoWorkflow(step, givenBy(earlier)[source]);
		return { ...(await execute(this.world, { ...step, source }, workflow)), earlier };
	}

	private check(run, mandate) {
		const complaints = complaintsAbout(run, mandate);
		if (complaints.length) fail(run, complaints);
		this.runs.push({ ...run, mandate });
	}

	/** A run that met trouble is also undone at once, on a copy, whatever the history does next. */
	private async checkWriting(run, mandate) {
		this.check(run, mandate);
		if (run.requests.some(({ method }) => method !== 'GET')) this.writingRuns.push(run);
		this.concerned = changedBy(run);
		if (wasCalm(run) || !this.concerned.length) return;
		for (const source of Object.keys(givenBy(run))) {
			await this.world.onCopy(async () => {
				const undoing = await this.runUndo(CALM_UNDO, run, source);
				this.check(undoing, undoMandate(undoing, run));
			});
		}
	}
}
