// The workflow that a user would build for each step.
import { builtIn, chain } from '../../support/workflows';

export const DRY_RUN = 'Dry Run';

function nodeOf(step, parameters, options = {}) {
	const { onError, retryOnFail, summary, verify, skipFirstCheck } = step;
	return {
		onError,
		retryOnFail,
		waitBetweenTries: 1,
		parameters: { ...parameters, options: { summary, verify, skipFirstCheck, ...options } },
	};
}

function sheetNode(step) {
	const { kind, operation, guestsPerRequest } = step;
	// The limits would keep most histories from writing.
	const unlimited = { maxRevocations: 100, maxRevocationPercent: 100 };
	const dryRun = kind === 'dryRun';
	return nodeOf(
		step,
		{ operation, inputMode: 'autoMap', dryRun, ...unlimited },
		{ guestsPerRequest },
	);
}

export const sheetWorkflow = (step) => chain(sheetNode(step));

export const revokeWorkflow = (step, email) =>
	chain(nodeOf(step, { operation: 'revokeEverywhere', email }));

export const undoWorkflow = (step, changes) =>
	chain(nodeOf(step, { operation: 'undoChanges', changes }));

function waitingNode(answer, now) {
	if (answer === 'waited') return builtIn('Wait', 'wait', 1.1);
	const data = { approved: answer === 'approved', respondedAt: new Date(now) };
	// Without rows of its own the node passes its input on, as it does when its time runs out.
	const rows = answer === 'timed out' ? '' : JSON.stringify([{ data }]);
	return builtIn('Ask', 'slack', 2, { operation: 'sendAndWait', rows });
}

export function applyWorkflow(step, dryRun, now) {
	const { answer, between, isDragged } = step;
	const applying = (changes) =>
		nodeOf(step, { operation: 'applyChanges', changes }, { maxAgeDays: 1000 });
	if (answer === 'pasted') {
		const { rows } = dryRun.outcome;
		return chain(applying(dryRun.step.summary ? rows[0].changes : JSON.stringify(rows)));
	}
	const dragged = dryRun.step.summary
		? `={{ $('${DRY_RUN}').item.json.changes }}`
		: `={{ $('${DRY_RUN}').all() }}`;
	const getsChangesAsInput = answer === 'waited' || answer === 'timed out';
	// An If node would let nothing but an approval through.
	const hasNodeBetween = between === 'set' || (between === 'if' && answer === 'approved');
	return chain(
		{ ...sheetNode(dryRun.step), name: DRY_RUN },
		waitingNode(answer, now),
		...(hasNodeBetween ? [builtIn('Between', between, 2)] : []),
		applying(getsChangesAsInput && !isDragged ? '' : dragged),
	);
}
