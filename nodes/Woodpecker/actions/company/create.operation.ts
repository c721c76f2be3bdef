import type { IDataObject } from 'n8n-workflow';

import { COMPANIES_PATH } from '../../api/agency';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { fold } from '../../base/text';
import { fieldOf, objectsIn, textOf } from '../../base/values';
import { notice } from '../../fields/common';
import { parseName } from '../../input/cell';
import { sendInBatches } from '../../runner/batches';
import type { Change } from '../../runner/progress';
import { refuseRetryOnFail } from '../../runner/sendOnce';
import { unconfirmed } from '../../transport/apiProblem';
import type { Operation } from '../operation';

const CREATED: Change = {
	one: 'company',
	many: 'companies',
	done: 'created',
	ifRunAgain: 'Running again creates none of them twice, because a name in use is refused.',
};

export const create: Operation = {
	option: {
		name: 'Create',
		value: 'create',
		action: 'Create company',
		description: 'Add a client account to your agency',
	},
	fields: [
		notice('billingNotice', 'Woodpecker bills a recurring fee for each active client company.'),
		{
			displayName: 'Name',
			name: 'name',
			type: 'string',
			required: true,
			default: '',
			placeholder: 'e.g. Example Client',
			description: 'A name that none of your clients has yet',
		},
	],
	async execute(run) {
		const names = await run.read((parameters) => {
			refuseRetryOnFail(run, 'create a billed company twice');
			return parseName(parameters.get('name'), 'Name');
		});
		const free = await run.map(names, async (name) => {
			const [existing] = (await run.directory.companies()).labelled(name);
			if (!existing) return { name };
			throw new Problem(
				'A company already has this name',
				`${show(existing.name)} is company ${existing.id}. Use that one, or choose another name.`,
			);
		});
		const created = await sendInBatches<{ name: string }, IDataObject>(run, free, {
			change: CREATED,
			place: ({ name }) => ({ target: COMPANIES_PATH, key: fold(name), capacity: 10 }),
			send: async (companies) => {
				const { body } = await run.client.send({
					method: 'POST',
					path: COMPANIES_PATH,
					body: { companies },
					repeatable: false,
				});
				const answered = objectsIn(fieldOf(body, 'companies'));
				return ({ name }) =>
					answered.find((company) => fold(textOf(company.name)) === fold(name)) ??
					unconfirmed(show(name));
			},
		});
		await run.report(created, ({ answer }) => [{ ...answer, status: 'created' }]);
	},
};
