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
