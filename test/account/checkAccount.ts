import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

import { parseEmail } from '../../nodes/Woodpecker/values/email';
import { parseId } from '../../nodes/Woodpecker/values/scalars';
import { checkReport } from './campaignChecks';
import { GuestTrial, TRIAL_IDS } from './guestTrial';
import { OUTREACH_IDS, outreachTrial } from './outreachTrial';
import { CannotCheck, notChecked, Probe, type Finding } from './probe';
import { readChecks } from './readChecks';

const USAGE = `Tries this node's assumptions on a real Woodpecker account. Nothing was sent.

  WOODPECKER_API_KEY=... npm run check:account
      Only reads. WOODPECKER_BASE_URL is optional.
  WOODPECKER_API_KEY=... npm run check:account -- --company ID --guest EMAIL
      Also grants and revokes Mailboxes for that guest, and restores what they held.

Add --outreach to also create, and then delete, one prospect and one draft. Nobody is mailed.
Add --report to also order a report, which changes nothing and may take two minutes.

See docs/maintainers/assumptions.md.`;

const NO_CHECK =
	'reading cannot show it, and this command does not mail, create, delete or overload';

/** Each row of docs/maintainers/assumptions.md that has an ID, as [ID, assumption]. */
export const documentedAssumptions = () =>
	[
		...readFileSync('docs/maintainers/assumptions.md', 'utf8').matchAll(
			/^\| `([a-z][a-z\d-]*)` +\| (.+?) +\|/gm,
		),
	].map(([, id, text]) => [id, text]);

/** Undefined for arguments that make no sense. They are not echoed, as one may be an address. */
function readArguments(args: string[]) {
	try {
		const options = {
			company: { type: 'string' },
			guest: { type: 'string' },
			report: { type: 'boolean' },
			outreach: { type: 'boolean' },
		} as const;
		const { company, guest, report, outreach } = parseArgs({ args, options }).values;
		if (company === undefined && guest === undefined) return { report, outreach };
		return { report, outreach, companyId: parseId(company, ''), email: parseEmail(guest, '') };
	} catch {
		return undefined;
	}
}

const whyNot = (error) =>
	error instanceof CannotCheck
		? error.message
		: 'an answer had a shape that the check did not expect';

function printFindings(
	findings: Record<string, Finding>,
	otherwise: (id: string) => string,
	print,
) {
	const ids = { confirmed: [], contradicted: [], 'not checked': [] };
	for (const [id, assumption] of documentedAssumptions()) {
		const { verdict, detail } = findings[id] ?? notChecked(otherwise(id));
		ids[verdict].push(id);
		print(`${verdict.padEnd(12)} ${id}: ${assumption}\n${' '.repeat(12)} ${detail}`);
	}
	// By now, the lines that matter have scrolled away.
	const counts = Object.entries(ids).map(([verdict, { length }]) => `${length} ${verdict}`);
	print(`\nIn all: ${counts.join(', ')}.`);
	if (ids.contradicted.length) print(`Contradicted: ${ids.contradicted.join(', ')}.`);
}

/** Gives the exit code. */
export async function checkAccount({ env, args, print, signal, pauseMs = 2000 }) {
	const chosen = readArguments(args);
	if (!chosen || !env.WOODPECKER_API_KEY?.trim()) {
		print(USAGE);
		return 2;
	}
	const baseUrl = env.WOODPECKER_BASE_URL ? { baseUrl: env.WOODPECKER_BASE_URL } : {};
	const probe = new Probe({ apiKey: env.WOODPECKER_API_KEY, ...baseUrl });
	const trial = chosen.companyId && new GuestTrial(probe, chosen.companyId, pauseMs);
	try {
		await probe.rows('mailbox', 'getAll');
		print(
			trial
				? `${await trial.prepare(chosen.email)} Ctrl-C stops it and restores.\n`
				: `${chosen.outreach ? 'This creates a prospect and a draft, and deletes them again' : 'This only reads'}.\n`,
		);
	} catch (error) {
		print(`Nothing was checked or changed: ${whyNot(error)}.`);
		return 2;
	}

	const findings: Record<string, Finding> = {};
	const report = chosen.report ? checkReport : async () => notChecked('it needs --report');
	for (const [id, check] of Object.entries({ ...readChecks, 'report-range': report })) {
		if (!signal.aborted)
			findings[id] = await check(probe).catch((error) => notChecked(whyNot(error)));
	}
	let leftBehind = [];
	if (chosen.outreach && !signal.aborted) {
		const outcome = await outreachTrial(probe, (check) =>
			check.catch((error) => notChecked(whyNot(error))),
		);
		Object.assign(findings, outcome.findings);
		({ leftBehind } = outcome);
	}

	let whyNoTrial = trial ? 'the first change did not show' : 'it needs --company and --guest';
	let astray = [];
	if (trial) {
		await trial.run(signal).catch((error) => (whyNoTrial = whyNot(error)));
		astray = await trial.restore();
		Object.assign(findings, trial.findings);
	}

	const otherwise = (id: string) => {
		if (signal.aborted) return 'the run was interrupted';
		if (OUTREACH_IDS.includes(id)) return 'it needs --outreach';
		return TRIAL_IDS.includes(id) ? whyNoTrial : NO_CHECK;
	};
	printFindings(findings, otherwise, print);
	const times = probe.roundTripsMs.toSorted((a, b) => a - b);
	print(
		`Round trip: ${Math.round(times[times.length >> 1])} ms, the median of ${times.length} requests, each on a new connection.`,
	);
	if (astray.length)
		print(
			`NOT RESTORED: check guest ${astray.join(', ')} of company ${chosen.companyId} in Woodpecker's panel.`,
		);
	else if (trial) print('Every guest holds what they held before.');

	if (leftBehind.length) print(`NOT DELETED: remove ${leftBehind.join(' and ')} in Woodpecker.`);

	if (
		astray.length ||
		leftBehind.length ||
		Object.values(findings).some(({ verdict }) => verdict === 'contradicted')
	)
		return 1;
	return signal.aborted ? 130 : 0;
}
