// A data table gives a day as a moment in UTC, which must not reach a mail as it is.

import { DateTime } from 'luxon';

import type { ProspectRecord } from '../../../api/prospects';
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { DAY_MS, dayAt, QUARTER_MS } from '../../../input/values/date';
import type { Run } from '../../../runner/run';

const STORED_MOMENT = /(?<![\w=/])\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z/g;

function asWritten(text: string, zone: string): string {
	const moment = DateTime.fromISO(text, { zone });
	if (!moment.isValid) return text;
	if (moment.toMillis() % DAY_MS === 0) return dayAt(moment.toMillis(), 'UTC');
	if (moment.equals(moment.startOf('day'))) return dayAt(moment.toMillis(), zone);
	if (moment.toMillis() % QUARTER_MS === 0) {
		throw new Problem(
			'A snippet could be a time, or a day that was picked in another time zone',
			`It is ${show(text)}, and the workflow's time zone is ${zone}. Keep the date in a column of text.`,
			'If it is a day, you can also set the workflow to your own time zone.',
		);
	}
	return moment.toFormat('yyyy-MM-dd HH:mm');
}

export function withSnippetDays(run: Run, record: ProspectRecord): ProspectRecord {
	for (const [field, text] of Object.entries(record)) {
		if (!field.startsWith('snippet') || !text.match(STORED_MOMENT)) continue;
		const zone = run.context.getTimezone();
		record[field] = text.replace(STORED_MOMENT, (moment) => asWritten(moment, zone));
	}
	return record;
}
