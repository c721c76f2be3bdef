import { NodeHelpers } from 'n8n-workflow';

import { Woodpecker } from '../../nodes/Woodpecker/Woodpecker.node.ts';
import { loadWorkflow } from '../support/engine';
import { allOperations } from '../support/operations';
import { byId, byName, locator } from '../support/parameters';
import { chain } from '../support/workflows';

const { description } = new Woodpecker();
const STATES = [locator('list', ''), locator('list', 501), byName('A'), byId('={{ $json.id }}')];

test.each(allOperations())(
	'$resource: $operation shows each locator once, and no input can empty it',
	({ resource, operation, fields }) => {
		for (const account of ['own', 'client', 'fromInput'])
			for (const companyId of STATES)
				for (const campaignId of STATES) {
					const given = {
						resource,
						operation,
						account,
						companyId,
						campaignId,
						deleteFrom: 'campaign',
					};
					const node = loadWorkflow(chain({ parameters: given })).getNode('Step 1');
					const shown = fields.filter(
						(field) =>
							field.type === 'resourceLocator' &&
							NodeHelpers.displayParameter(node.parameters, field, node, description),
					);
					const stored = Object.keys(node.parameters).filter((name) => node.parameters[name]?.__rl);
					expect(shown.map(({ name }) => name).sort()).toEqual(stored.sort());
					const watched = shown.flatMap(
						({ typeOptions }) => typeOptions?.loadOptionsDependsOn ?? [],
					);
					for (const name of stored.filter(
						(name) => node.parameters[name].value === STATES[3].value,
					))
						expect(watched).not.toContain(`${name}.value`);
				}
	},
);

test.each(allOperations().filter(({ fields }) => fields.some(({ name }) => name === 'account')))(
	'$resource: $operation keeps what is dragged under From Input Row, and flags none of it',
	({ resource, operation, fields }) => {
		const names = ['campaignId', 'messageId', 'mailboxId', 'prospectId', 'stepId'];
		const dragged = Object.fromEntries(names.map((name) => [name, STATES[3]]));
		const given = { resource, operation, account: 'fromInput', deleteFrom: 'campaign', ...dragged };
		const node = loadWorkflow(chain({ parameters: given })).getNode('Step 1');
		const issues = NodeHelpers.getNodeParametersIssues(description.properties, node, description);
		expect(issues?.parameters ?? {}).not.toHaveProperty('companyId');
		for (const field of fields.filter(({ name }) => names.includes(name))) {
			if (!NodeHelpers.displayParameter(node.parameters, field, node, description)) continue;
			expect([
				node.parameters[field.name],
				field.typeOptions?.loadOptionsDependsOn,
				issues?.parameters?.[field.name],
			]).toEqual([STATES[3], undefined, undefined]);
		}
	},
);
