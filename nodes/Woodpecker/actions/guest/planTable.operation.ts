import { uniqBy } from 'lodash';
import type { IDataObject, INodeProperties } from 'n8n-workflow';

import type { Company } from '../../api/companies';
import { withLabel } from '../../api/directory';
import { Roster } from '../../api/roster';
import { Problem, raise, toProblem } from '../../base/problem';
import { trim } from '../../base/text';
import { fieldOf, isBlank, objectOf, show, textOf } from '../../base/values';
import { choiceField, notice, shownWhen, switchField, textField } from '../../form/fields';
import { errorText } from '../../runner/output';
import type { Run } from '../../runner/run';
import { missing } from '../../values/cell';
import { parseEmail } from '../../values/email';
import { parseJson } from '../../values/json';
import type { Parameters } from '../../values/parameters';
import { oneOf, parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';
import { closeNight, enterClients, listClients } from './guestTable/coverage';
import { compare, offboard, record } from './guestTable/decisions';
import { earlierOutput, TablePlan, type Earlier } from './guestTable/tablePlan';
import { storedRows, Tables, type Cells } from './guestTable/tables';
import { readClients } from './read/lookUp';

const STEPS = {
	fill: 'Fill the Table From Woodpecker',
	beforeSync: 'Enter New Clients Before a Sync',
	afterSync: 'Record a Sync',
	compare: 'Check Changes Before They Are Applied',
	record: 'Record Changes That Were Applied',
	offboard: 'Record an Offboarding',
	listClients: 'List Clients and Their Contacts',
};
type Step = keyof typeof STEPS;

const ALL_STEPS = Object.keys(STEPS) as Step[];
const OF_GUESTS = ALL_STEPS.filter((step) => step !== 'listClients');
const AFTER_RUN: Step[] = ['afterSync', 'record', 'offboard'];

function field(
	step: Step[],
	name: string,
	label: string,
	example: string,
	description: string,
): INodeProperties {
	return shownWhen(
		{ step },
		{ ...textField(name, label), placeholder: `e.g. ${example}`, description },
	);
}

function rowsIn(parameters: Parameters, name: string, label: string): Cells[] {
	if (!parameters.has(name)) return [];
	const value = parameters.get(name);
	// An expression gives nothing for the items of a Data table node that has failed.
	if (isBlank(value) && !Array.isArray(value))
		return parameters.stored[name] ? [{ error: true }] : raise(missing(label));
	const items = parseJson(value, label);
	if (Array.isArray(items)) return items.map((item) => objectOf(fieldOf(item, 'json') ?? item));
	throw new Problem(
		`'${label}' is not a list of rows`,
		`It is ${show(value)}. Give all items of the Data table node that reads the table, as in {{ $('Read the table').all() }}.`,
	);
}

/** The error of a node that has failed counts as a run that did nothing. */
function earlierIn(parameters: Parameters, name: string, label: string): Earlier {
	const value = parameters.get(name);
	if (parameters.stored[name] && isBlank(value)) throw missing(label);
	const parsed = earlierOutput.safeParse(isBlank(value) ? {} : parseJson(value, label));
	if (parsed.success) return parsed.data;
	throw new Problem(
		`'${label}' is not the output of a guest operation`,
		`It is ${show(value)}. Give the whole item, as in {{ $json }}, of an operation that has the option 'Summary'.`,
	);
}

async function planOf(run: Run): Promise<IDataObject> {
	const parameters = run.parameters(0);
	const step = oneOf(ALL_STEPS)(parameters.get('step'), 'Step');
	const text = (name: string): string => trim(textOf(parameters.get(name)));
	const summary = earlierIn(parameters, 'summary', 'Summary');
	const earlier = earlierIn(parameters, 'wanted', 'Wanted');
	const guests = rowsIn(parameters, 'guestRows', 'Rows of Guests');
	const log = rowsIn(parameters, 'logRows', 'Rows of Access Log');
	const clients = await run.directory.companies().catch((error) => {
		if (!AFTER_RUN.includes(step)) throw toProblem(error);
		// What was decided has to reach the tables even while Woodpecker is down.
		const known = uniqBy([...earlier.wanted, ...summary.wanted], 'company_id');
		const companies = known.map(({ company_id: id = 0, company: name = '' }) => ({
			id,
			name,
			active: true,
		}));
		return new Roster<Company>(companies, ({ name }) => name);
	});
	const tables = new Tables(guests, log, clients, run.clock);
	const plan = new TablePlan(
		tables,
		(some) => readClients(run, some.map(withLabel)),
		text('decidedBy'),
	);

	const steps: Record<Step, () => Promise<IDataObject | void> | IDataObject | void> = {
		fill: () =>
			storedRows(guests, 'Email')
				? enterClients(plan, true, true)
				: raise(new Problem('The table Guests could not be read', 'Nothing was added to it.')),
		beforeSync: () =>
			enterClients(
				plan,
				parseFlag(parameters.get('allClients'), 'Cover All Active Clients'),
				false,
			),
		afterSync: () => closeNight(plan, earlier.wanted, summary),
		compare: () => compare(plan, earlier, text('takenBack')),
		async record() {
			const { wanted } = parameters.stored.wanted ? earlier : summary;
			await record(plan, wanted, summary);
			return { is_unfinished: wanted.some((one) => !one.keeps_row && tables.mayKeep(one)) };
		},
		offboard: () => offboard(plan, parseEmail(parameters.get('email'), 'Email'), summary),
		listClients: () => listClients(plan, rowsIn(parameters, 'clientRows', 'Rows of Clients')),
	};
	const more = await steps[step]();
	return { ...plan.output(), ...(more as IDataObject) };
}

export const planTable: Operation = {
	option: {
		name: 'Plan Table Changes',
		value: 'planTable',
		action: 'Plan changes to the table of guests',
		description: 'Work out what to write into the data tables Guests and Access Log',
	},
	fields: [
		notice(
			'planNotice',
			'This changes nothing. It gives "rows" for a Data table node to upsert by their ID, and "log" for another to insert.',
		),
		choiceField('step', 'Step', STEPS),
		field(
			OF_GUESTS,
			'guestRows',
			'Rows of Guests',
			"{{ $('Read the table').all() }}",
			'All rows of the data table Guests',
		),
		field(
			OF_GUESTS,
			'logRows',
			'Rows of Access Log',
			"{{ $('Read the log').all() }}",
			'All rows of the data table Access Log',
		),
		field(
			['listClients'],
			'clientRows',
			'Rows of Clients',
			'{{ $input.all() }}',
			'All rows of the data table Clients',
		),
		shownWhen(
			{ step: ['beforeSync'] },
			switchField(
				'allClients',
				'Cover All Active Clients',
				'Whether the table also covers the active clients that have no rows',
			),
		),
		field(
			['afterSync', 'compare', 'record'],
			'wanted',
			'Wanted',
			"{{ $('Preview').first().json }}",
			"The output of this operation's step before, or the summary of a dry run",
		),
		field(
			['compare'],
			'takenBack',
			'Changes to Take Back',
			'woodpecker-changes-2-…',
			'Only after a dry run of Undo Changes: the text that it was given',
		),
		field(
			AFTER_RUN,
			'summary',
			'Summary',
			'{{ $json }}',
			'The summary of the operation that has changed Woodpecker',
		),
		field(['offboard'], 'email', 'Email', 'name@example.com', 'The person who is leaving'),
		field(
			['fill', 'beforeSync', ...AFTER_RUN],
			'decidedBy',
			'Decided By',
			'Sam Doe',
			'Whom the log names for these changes',
		),
	],
	async execute(run) {
		// The usual error would name the input item, which is a row of the log and not at fault.
		const failed = (error: unknown): IDataObject => ({ error: errorText(toProblem(error)) });
		run.summary = [await (run.stopsOnError ? planOf(run) : planOf(run).catch(failed))];
	},
};
