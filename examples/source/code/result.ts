import type { Summary } from './outcome';
import { isWritten, tableProblems, type Saved } from './saving';

interface Given {
	saved: Saved;
	/** The invitations, if any were sent. */
	invited?: Summary;
}

/** For a workflow that is run by hand: whether all went well, and what was done in plain text. */
export function resultOf({ saved, invited }: Given): { is_finished: boolean; result: string } {
	const { notes = [], rows, once_written } = saved.plan ?? {};
	const problems = [
		...notes,
		...tableProblems(saved),
		invited?.counts.invited &&
			rows?.length === 0 &&
			'The invited guests got no rows. Run the export if the table Guests is missing or empty, and then add them there.',
	].filter(Boolean);
	const done = (isWritten(saved) && once_written?.notes) || [];
	return {
		is_finished: !problems.length && !invited?.counts.failed,
		result:
			[...problems, invited?.text, ...done].filter(Boolean).join(' ') || 'No row was missing.',
	};
}
