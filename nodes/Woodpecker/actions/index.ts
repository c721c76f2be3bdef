import type { IExecuteFunctions, INodeExecutionData, INodeProperties } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { show } from '../base/values';
import { warnOfCutList } from '../earlierNodes/readers';
import { refuseWholeExpressions } from '../form/wholeExpressions';
import { hasStopped, outputItems, throwIfStopped } from '../runner/output';
import { Run } from '../runner/run';
import { blacklist } from './blacklist';
import { campaign } from './campaign';
import { company } from './company';
import { guest } from './guest';
import { linkedInAccount } from './linkedInAccount';
import { mailbox } from './mailbox';
import { message } from './message';
import { resourceProperties, type Operation, type Resource } from './operation';
import { prospect } from './prospect';
import { report } from './report';
import { task } from './task';
import { user } from './user';

const resources: Resource[] = [
	guest,
	blacklist,
	campaign,
	company,
	linkedInAccount,
	mailbox,
	message,
	prospect,
	report,
	task,
	user,
];

export const properties: INodeProperties[] = [
	{
		displayName: 'Resource',
		name: 'resource',
		type: 'options',
		noDataExpression: true,
		options: resources.map(({ option }) => option),
		default: 'guest',
	},
	...resources.flatMap(resourceProperties),
];

const actionNames = Object.fromEntries(
	resources.flatMap(({ option: resource, operations }) =>
		operations.map(({ option }) => [`${resource.value}.${option.value}`, option.action]),
	),
);

/** Words such as "Update guest permissions" on the canvas, instead of the stored values. */
export const subtitle = `={{ (($parameter.dryRun === true || $parameter.options?.dryRun === true) && $parameter.operation !== "getAll" ? "Dry run: " : "") + (${JSON.stringify(actionNames)})[$parameter.resource + "." + $parameter.operation] }}`;

export async function runOperation(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const { resource, operation } = context.getNode().parameters;
	const chosen = resources
		.find(({ option }) => option.value === resource)
		?.operations.find(({ option }) => option.value === operation);
	const run = new Run(context);
	try {
		if (!chosen)
			throw new Problem(
				'This version of the node does not have the chosen operation',
				`The workflow asks for ${show(operation)} of ${show(resource)}. Choose 'Resource' and 'Operation' again, or update the package.`,
			);
		refuseWholeExpressions(chosen.fields, run.node.parameters);
		if (!chosen.needsWholeList) warnOfCutList(run);
		await chosen.execute(run);
	} catch (error) {
		run.failEveryItem(error);
	}
	// n8n tries again after an error, or if the first item of the output has one.
	const [first] = run.summary ?? run.records.find(({ output }) => output?.length)?.output ?? [];
	run.leaveAccount(hasStopped(run) || first instanceof Problem);
	const items = hasStopped(run) ? [] : await outputOf(run, chosen);
	// A cancellation can still arrive while the output is made, or before the next try.
	const mayBeRetried = !!run.history && run.hasFailures;
	if (hasStopped(run) || mayBeRetried) chosen?.logStop?.(run);
	throwIfStopped(run, chosen ?? {});
	return items;
}

async function outputOf(run: Run, chosen?: Operation): Promise<INodeExecutionData[]> {
	run.hintAtEmptyRows();
	run.hints.showIn(run.context);
	if (run.summary)
		return run.summary.map((json) => ({
			json,
			pairedItem: run.items.map((_, item) => ({ item })),
		}));
	return await outputItems(run, chosen?.leftBehind);
}
