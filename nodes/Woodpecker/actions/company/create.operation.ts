import type { IDataObject } from 'n8n-workflow';

import { COMPANIES_PER_REQUEST, postCompanies } from '../../api/companies';
import { Problem } from '../../base/problem';
import { fold } from '../../base/text';
import { show } from '../../base/values';
import { notice, textField } from '../../form/fields';
import { sendInBatches } from '../../runner/batches';
import type { Change } from '../../runner/row';
import { parseName } from '../../values/cell';
import { emptyColumnIn } from '../../values/mailText';
import type { Parameters } from '../../values/parameters';
import type { Operation } from '../operation';

const CREATED: Change = {
	one: 'client',
	many: 'clients',
	done: 'created',
	ifRunAgain: 'Running again creates none of them twice, because a name in use is refused.',
	sentOnce: true,
};

/** Each client is billed, so half a name must not make one. */
function readName(parameters: Parameters): string {
	const name = parseName(parameters.get('name'), 'Name');
	const hole = parameters.holeIn('name');
	if (hole) throw emptyColumnIn('Name', hole, name);
	return name;
}

export const create: Operation = {
	option: {
		name: 'Create',
		value: 'create',
		action: 'Create client',
		description: 'Add a client account to your agency',
	},
	fields: [
		notice('billingNotice', 'Woodpecker bills a recurring fee for each active client.'),
		{
			...textField('name', 'Name'),
			required: true,
			placeholder: 'e.g. Example Client',
			description: 'A name that none of your clients has yet',
		},
	],
	async execute(run) {
		const names = await run.read(readName);
		const free = await run.lookUp('name', names, async (name) => {
			const [existing] = (await run.directory.companies()).labelled(name);
			if (!existing) return { name };
			throw new Problem(
				'A client already has this name',
				`${show(existing.name)} is client ${existing.id}. Use that one, or choose another name.`,
			);
		});
		const created = await sendInBatches<{ name: string }, IDataObject>(run, free, {
			purpose: CREATED,
			place: ({ name }) => ({ target: 'agency', key: fold(name), capacity: COMPANIES_PER_REQUEST }),
			send: async (batch) => {
				const madeOf = await postCompanies(
					run.client,
					batch.map(({ name }) => name),
				);
				return ({ name }) => madeOf(name);
			},
		});
		await run.finish(created, ({ answer }) => ({ ...answer, status: 'created' }));
	},
};
