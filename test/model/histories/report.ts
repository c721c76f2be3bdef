// What a run has told its user, read as a user would read it.
const CHANGES_TEXT = /woodpecker-changes-[\w-]+/g;
const withoutChanges = (text) => text.replace(CHANGES_TEXT, '');

export const NOTHING_CHANGED = 'Nothing was changed.';

export const namesClient = (text, { clientName, clientId }) =>
	text.includes(clientName) || text.includes(String(clientId));

export const names = (text, person) => text.includes(person.email) && namesClient(text, person);

/** The people in the sentence of `text` that starts with `opening`. */
export function listedAfter(opening, text, people) {
	const [sentence] = text.split(opening)[1]?.split(/\.(?: |<br>|\n|$)/) ?? [''];
	return people.filter(
		({ key, email, clientId }) =>
			sentence.includes(key) || sentence.includes(`${email} at client ${clientId}`),
	);
}

export const personInRow = (row, people) =>
	people.find(({ email, clientId }) => email === row.email && clientId === row.company_id);

export const peopleInList = (list, people) =>
	people.filter((person) =>
		list.some(({ email, company }) => names(`${email} ${company}`, person)),
	);

/** The rows of both outputs. */
export const allRows = ({ outcome }) => [
	...outcome.rows,
	...outcome.failed.map(({ json }) => json),
];

/** A run gives an `error`, a `summary` or `rows`. `failures` are the texts of its failed rows. */
export function reportOf(run) {
	const { error } = run.outcome;
	if (error) {
		const text = withoutChanges(`${error.message} ${error.description}`);
		return { error: text, rows: [], failures: [], text };
	}
	const rows = allRows(run);
	const textOf = (value) => withoutChanges(Object.values(value).join(' '));
	if (run.step.summary) {
		const [summary] = rows;
		return { summary, rows: [], failures: summary.failed.map(textOf), text: summary.text };
	}
	const passed = rows.filter((row) => !row.error);
	const failures = rows.filter((row) => row.error).map((row) => withoutChanges(row.error));
	return { rows: passed, failures, text: [...passed.map(textOf), ...failures].join('\n') };
}

/** Everything that the user could give to Undo Changes afterwards, by where it comes from. */
export function givenBy(run) {
	const { error, rows } = run.outcome;
	const log = run.log.at(-1) ?? '';
	if (run.isCancelled) return { log };
	if (error) return { error: error.description, log };
	if (run.step.summary) return { text: rows[0].changes, summary: JSON.stringify(rows) };
	return { rows: JSON.stringify(allRows(run)) };
}

/** The people whose change a dry run has shown. */
export function shownBy(dryRun) {
	const { people, before } = dryRun;
	const { summary, rows } = reportOf(dryRun);
	if (summary) {
		const lists = [...summary.would_gain, ...summary.would_lose, ...summary.would_invite];
		return peopleInList(lists, people);
	}
	return people.filter((person) => {
		const last = rows.findLast((row) => personInRow(row, people) === person);
		if (last?.status !== 'would_update') return last?.status === 'would_invite';
		return (last.permissions.join() || 'none') !== before.standings[person.key];
	});
}
