// What has to hold after every run of the node. Each check gives its complaints, so none means well.
import { changedBy, wasCalm } from './execution';
import { absentFrom, isApproved } from './mandates';
import {
	listedAfter,
	names,
	namesClient,
	NOTHING_CHANGED,
	peopleInList,
	personInRow,
	reportOf,
} from './report';

const about = (people, complaint) => people.map(({ key }) => `${key} ${complaint}`);
const unless = (holds, complaint) => (holds ? [] : [complaint]);
const without = (people, others) => people.filter((person) => !others.includes(person));
const held = (permissions) => permissions.join() || 'none';
const isInvited = ({ after }, { key }) => after.standings[key].startsWith('invited');
const inFailedRows = ({ people }, { failures }) =>
	people.filter((person) => failures.some((text) => names(text, person)));
const unserved = ({ people, after }, { must }) =>
	people.filter(({ key }) => key in must && after.standings[key] !== must[key]);

function onlyWhatWasAsked(run, { may }) {
	const unasked = changedBy(run).filter(({ key }) => !may[key]?.includes(run.after.standings[key]));
	const invited = run.people.filter((person) => isInvited(run, person));
	return [
		...about(unasked, 'was changed in a way that nobody asked for and approved'),
		...unless(run.mails.length === invited.length, `the mails went to ${run.mails}`),
	];
}

function absentOnlyAfterListed(run, { wanted }) {
	if (run.step.kind !== 'realRun' || run.step.operation !== 'sync') return [];
	const isListRight = run.lines.every(
		({ person: { key } }) => !run.before.ids[key] || run.after.standings[key] === wanted[key],
	);
	const absent = absentFrom(run.lines, changedBy(run));
	return isListRight ? [] : about(absent, 'was revoked for being absent, although a row failed');
}

function allThatWasAsked(run, mandate, report) {
	const missed = unserved(run, mandate);
	const isFailure = report.error || report.failures.length;
	const unnamed = mandate.mustName.filter(({ email }) => !report.text.includes(email));
	const isAllDone = !missed.length && !isFailure && !mandate.mustName.length;
	return [
		...(wasCalm(run) || !isFailure ? about(missed, 'did not get what was asked for') : []),
		...(wasCalm(run) ? about(unnamed, 'was left out, and is not named') : []),
		...unless(
			report.summary?.title !== 'All rows were applied' || isAllDone,
			'the title says that all rows were applied',
		),
	];
}

function errorIsTrue(run, _, { error }) {
	if (!error) return [];
	const changed = changedBy(run);
	const sure = listedAfter('This run changed: ', error, run.people);
	const unsure = listedAfter('This run may have changed: ', error, run.people);
	const namesSomeone = sure.length + unsure.length > 0;
	return [
		...about(without(sure, changed), 'is called changed by the error, but is not'),
		...about(without(changed, [...sure, ...unsure]), 'was changed, but the error does not say so'),
		...unless(
			error.includes(NOTHING_CHANGED) !== namesSomeone,
			'the error has to name who was changed, or else say that nobody was',
		),
	];
}

function summaryIsTrue(run, _, report) {
	const { summary } = report;
	if (!summary) return [];
	const changed = changedBy(run);
	// A failed row may have been carried out, after an earlier row for the same guest.
	const failed = inFailedRows(run, report);
	const listed = (list) => without(peopleInList(summary[list], run.people), failed);
	const really = (isSo) => without(changed.filter(isSo), failed);
	const lists = {
		gained: really(({ key }) => run.after.standings[key] === 'mailboxes'),
		lost: really(({ key }) => run.after.standings[key] === 'none'),
		invited: really((person) => isInvited(run, person)),
	};
	return [
		...Object.entries(lists).flatMap(([list, people]) => [
			...about(without(listed(list), people), `is wrongly under "${list}"`),
			...about(without(people, listed(list)), `is missing under "${list}"`),
		]),
		...unless(
			!summary.title.includes('Nothing was changed') || !changed.length,
			'the title says that nothing was changed',
		),
	];
}

function rowsAreTrue(run, _, report) {
	if (report.error || report.summary) return [];
	return without(run.people, inFailedRows(run, report)).flatMap((person) => {
		const before = run.before.standings[person.key];
		const own = report.rows.filter((row) => personInRow(row, run.people) === person);
		const read = own.filter(({ status }) => status === 'updated' || status === 'unchanged');
		const invitation = own.find(({ status }) => status === 'invited');
		let told = before;
		if (own.some(({ status }) => status === 'updated')) told = held(read.at(-1).permissions);
		if (invitation) told = `invited with ${held(invitation.requested_permissions)}`;
		const after = run.after.standings[person.key];
		return [
			...unless(told === after, `${person.key} has "${after}", but "${told}" by the rows`),
			...unless(
				!read.length || held(read[0].previous_permissions) === before,
				`${person.key} had "${before}", but not by the rows`,
			),
			...unless(
				read.at(-1)?.status !== 'unchanged' || held(read.at(-1).permissions) === after,
				`${person.key} does not have what their unchanged row says`,
			),
		];
	});
}

function failedRowsHaveOwnColumns({ outcome, people }) {
	return outcome.failed.flatMap(({ json: { error, Client, Email } }) => {
		const named = people.filter((person) => names(error, person));
		const isOwn = named.some((person) => names(`${Email} ${Client}`, person));
		return unless(!Email || !named.length || isOwn, `${Email} has the error "${error}"`);
	});
}

function refusalIsSaid({ step }, _, { error, failures }) {
	if (step.kind !== 'apply' || isApproved(step)) return [];
	const isSaid = [error ?? '', ...failures].some((text) => text.includes(NOTHING_CHANGED));
	return unless(isSaid, `Apply does not say that nothing was changed`);
}

function undoWarns(run, _, report) {
	if (run.step.kind !== 'undo' || report.error || !changedBy(run).length) return [];
	const notes = run.outcome.hints.slice(1).join('\n');
	const regained = changedBy(run).filter(({ key }) => run.after.standings[key] === 'mailboxes');
	// A failed row names its guest itself.
	const unnamed = without(regained, inFailedRows(run, report)).filter(
		({ key }) => !notes.includes(key),
	);
	const age = run.today > run.earlier.today ? /(day|week|month)s? ago/ : /minutes? ago/;
	return [
		...about(unnamed, 'has regained access, and no note says so'),
		// Rows do not say when they were made.
		...unless(run.step.source === 'rows' || age.test(notes), 'no note says how old the run is'),
	];
}

/** The people at the clients whose guests the run asked for, and never got. */
export function atUnreadClients({ people, requests }) {
	return people.filter(({ clientId }) => {
		const reads = requests.filter(({ path }) => path.endsWith(`/${clientId}/users`));
		return reads.length && reads.every(({ status, wasFaulted }) => wasFaulted || status !== 200);
	});
}

function revokesWhereverItCan(run, mandate, { text }) {
	if (run.step.kind !== 'revokeEverywhere') return [];
	if (!run.failedRequests.every(({ path }) => path.endsWith('/users'))) return [];
	const unread = atUnreadClients(run);
	const isTroubled = ({ clientId }) =>
		run.failedRequests.some(({ path }) => path.includes(`/${clientId}/`));
	const missed = unserved(run, mandate).filter((person) => !isTroubled(person));
	const unnamed = unread.filter((person) => !namesClient(text, person));
	return [
		...about(missed, 'was not revoked, although that client could be read'),
		...new Set(unnamed.map(({ clientName }) => `${clientName} was not read, and is not named`)),
	];
}

const OF_EVERY_RUN = [onlyWhatWasAsked, absentOnlyAfterListed];
const OF_A_REPORT = [
	allThatWasAsked,
	errorIsTrue,
	summaryIsTrue,
	rowsAreTrue,
	failedRowsHaveOwnColumns,
	refusalIsSaid,
	undoWarns,
	revokesWhereverItCan,
];

export function complaintsAbout(run, mandate) {
	const complaints = OF_EVERY_RUN.flatMap((check) => check(run, mandate));
	// A cancelled run has no output. Its line in the log is put to the test by undoing it.
	if (run.isCancelled) return complaints;
	const report = reportOf(run);
	return [...complaints, ...OF_A_REPORT.flatMap((check) => check(run, mandate, report))];
}
