import { writeOf } from '../record/writes';
import { skip, type Planned } from '../shared/outcome';

/** Once a row has failed, skips the changes that are to be written only if none has. */
export function skipAfterFailure(planned: Planned, hasFailures: boolean): Planned {
	if (!hasFailures) return planned;
	return planned.map((row) => {
		const { record, value } = row;
		const condition = value.change.onlyIfNoRowFailed;
		// What an earlier try may have written cannot be called skipped.
		if (!condition || writeOf(record)) return row;
		return { record, value: skip(value.change, condition.reasonIfSkipped) };
	});
}
