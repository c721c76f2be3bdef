import type { INodeProperties } from 'n8n-workflow';

import type { ProspectRecord } from '../../../api/prospects';
import { lazily, mapLazily } from '../../../base/lazy';
import { plural } from '../../../base/show';
import { fold } from '../../../base/text';
import { fileOptions, switchField, TABLE_MODES, textField } from '../../../fields/common';
import { parseText, unlessBlank } from '../../../input/values/cell';
import { bareAddress } from '../../../input/values/email';
import { listOf } from '../../../input/values/list';
import { asTyped } from '../../../input/values/reference';
import { oneOf, parseFlag } from '../../../input/values/scalars';
import type { Collection, Parameters } from '../../../parameters/parameters';
import { readEntries } from '../../../runner/entries';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { versionsWith } from '../../../versions';
import { readClient, resolveScopes, type Scope, type ScopeInput } from '../../scope';
import { tableReader } from '../../table';
import { withCleared } from '../clearing';
import { readTypedRecord } from '../record';
import { optOutOf, unreadConsent } from './optOuts';
import { prospectColumns, prospectFromRow } from './prospectRow';

const parseInputMode = oneOf(['fields', 'autoMap', 'file']);
const INCLUDE = 'Include People Who Opted Out';

export const tableOptions: INodeProperties[] = [
	...fileOptions,
	{
		...textField('ignoredColumns', 'Columns to Ignore'),
		placeholder: 'e.g. OPTIN_IP, Accepts SMS Marketing',
		description:
			'The columns that are not read, although their names may speak of consent or opting out',
		displayOptions: { show: { '/inputMode': TABLE_MODES } },
	},
	{
		...switchField(
			'includeOptedOut',
			INCLUDE,
			'Whether to also take the rows that a column marks as unsubscribed, bounced or not to be contacted',
			false,
		),
		hint: 'When on, these people can be mailed',
		displayOptions: {
			show: { '@version': versionsWith('skipsOptOuts'), '/inputMode': TABLE_MODES },
		},
	},
];

/** A person who has opted out in one row is left out in all of their rows. */
async function dropOptedOut<Value extends { record: ProspectRecord; optOut?: string }>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value>>> {
	const optedOut = new Set(
		rows.flatMap(({ value }) =>
			value.optOut && value.record.email ? fold(value.record.email) : [],
		),
	);
	const kept = await run.finish(rows, ({ record: { email }, optOut }) => {
		const reason =
			optOut ?? (optedOut.has(fold(email)) && 'Another row says that this person has opted out.');
		return !!reason && { email, status: 'skipped', reason };
	});
	const count = rows.length - kept.length;
	if (count)
		run.hint(
			`${plural(count, 'row was', 'rows were')} skipped, because the person has opted out or bounced.`,
			'warning',
		);
	return kept;
}

/**
 * One row for each prospect, with its account resolved. `readItem` reads what an item's prospects
 * share. Whatever is blank is left out, because Woodpecker takes "" to mean "clear this field".
 */
export async function readProspects<
	Shared extends Pick<ScopeInput, 'campaign'> & { update: boolean },
>(
	run: Run,
	readItem: (parameters: Parameters, options: Collection) => Shared,
): Promise<Array<Row<Shared & Scope & { record: ProspectRecord }>>> {
	const { features } = run;
	// Columns are matched once for all items, and so by the first item's options.
	const firstOptions = run.parameters(0).collection('options');
	const ignored = lazily(
		() =>
			firstOptions.optional(
				'ignoredColumns',
				'Columns to Ignore',
				unlessBlank(listOf(parseText)),
			) ?? [],
	);
	const tableOf = tableReader(run, {
		match: (headers) => prospectColumns(headers, features.vocabulary, ignored()),
		notice: () => false,
		lacks: (columns) => columns.lacking(['email']),
		objectionTo: (columns) =>
			features.needsClearConsent && !firstOptions.optional('includeOptedOut', INCLUDE, parseFlag)
				? unreadConsent(columns, ignored())
				: undefined,
	});
	const rows = await readEntries(run, {
		split: async (parameters) => {
			const options = parameters.collection('options');
			const shared = { client: readClient(parameters), ...readItem(parameters, options) };
			const complete = (
				record: ProspectRecord,
			): typeof shared & { record: ProspectRecord; optOut?: string } => ({
				...shared,
				record: withCleared(record, options, shared.update),
			});
			const company = shared.client && asTyped(parameters.get('companyId'));
			const mode = parseInputMode(parameters.get('inputMode'), 'Input Mode');
			if (mode === 'fields') {
				const parse = (record: RowRecord): ReturnType<typeof complete> => {
					const email = parameters.get('email');
					record.about = { company, email: asTyped(email) };
					return complete(readTypedRecord(parameters, email));
				};
				return [{ parse }];
			}
			const rows = await tableOf(parameters, mode);
			const skipsOptOuts =
				run.features.skipsOptOuts && !options.optional('includeOptedOut', INCLUDE, parseFlag);
			return mapLazily(rows, ({ cells, columns, label }) => ({
				label,
				parse: (record: RowRecord) => {
					const email = columns
						.cells(cells, 'email')
						.map(({ value }) => asTyped(value))
						.find(Boolean);
					record.about = { company, email };
					const optOut = skipsOptOuts ? optOutOf(cells, columns, features) : undefined;
					if (!optOut) return complete(prospectFromRow(cells, columns));
					// Nothing else of the row is used, so nothing else can fail it.
					return { ...complete({ email: bareAddress(email ?? '') }), optOut };
				},
			}));
		},
	});
	return await resolveScopes(run, await dropOptedOut(run, rows));
}
