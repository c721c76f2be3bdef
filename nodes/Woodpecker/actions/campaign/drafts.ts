import type { IDataObject } from 'n8n-workflow';

import { campaignBody } from '../../api/campaignBody';
import { postCampaign } from '../../api/campaignEdits';
import { campaignMailboxIds } from '../../api/mailboxes';
import { defined } from '../../base/values';
import { passedOn } from '../../form/simplify';
import { sendEach } from '../../runner/batches';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { PersonReference } from '../../values/reference';

export interface Draft {
	clientId?: number;
	body: IDataObject;
	mailboxes: PersonReference[];
	/** Fields of the row besides Woodpecker's answer. */
	extra?: IDataObject;
}

const CREATED: Change = {
	one: 'campaign',
	many: 'campaigns',
	done: 'created',
	ifRunAgain: 'Running again creates those once more.',
	sentOnce: true,
};

/** Creates campaigns, each with mailboxes of its own account. Equal rows make one. */
export async function createDrafts(run: Run, drafts: Array<Row<Draft>>): Promise<void> {
	const complete = await run.lookUp('mailboxes', drafts, async (draft) => {
		const mailboxIds = await campaignMailboxIds(run.client, draft.clientId, draft.mailboxes);
		return { ...draft, body: { ...draft.body, ...campaignBody({ mailboxIds }) } };
	});
	const created = await sendEach(run, complete, {
		change: CREATED,
		key: ({ clientId, body }) => JSON.stringify([clientId, body]),
		send: ({ clientId, body }) => postCampaign(run.client, clientId, body),
	});
	await run.finish(created, ({ clientId, answer, extra }) =>
		defined({ ...passedOn(answer), company_id: clientId, ...extra }),
	);
}
