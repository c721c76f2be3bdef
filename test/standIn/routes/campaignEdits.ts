import { notFound, ok } from '../replies';
import { ruleError, wholeCampaign, withCampaign } from './campaigns';

const invalid = (message: string) => ruleError(400, 'INPUT_DATA_VALIDATION_FAILURE', message);

const areSenders = (ids, { mailboxes }) =>
	ids?.length &&
	ids.every((id) => mailboxes.some((mailbox) => mailbox.id === id && mailbox.type === 'SMTP'));

function stored(step, state) {
	const versions = step.body.versions?.map((version) => ({
		...version,
		id: `version-${state.nextId++}`,
	}));
	return {
		...step,
		followup: undefined,
		id: `step-${state.nextId++}`,
		body: { ...step.body, versions },
	};
}

function create({ account, body, state, behaviour }) {
	if (!areSenders(body.email_account_ids, account)) return invalid('Unknown mailbox');
	if (!body.settings?.timezone || !body.settings.daily_enroll) return invalid('Settings missing');
	const steps = [];
	for (let step = body.steps.followup; step; step = step.followup) steps.push(stored(step, state));
	const isForeign = ({ type, body }) =>
		type === 'LINKEDIN' && !account.linkedIn.some(({ id }) => id === body.linkedin_account_id);
	if (steps.some(isForeign)) return invalid('Unknown LinkedIn account');
	const campaign = {
		name: 'My campaign',
		...body,
		id: state.nextId++,
		status: 'DRAFT',
		error: '',
		steps,
	};
	account.campaigns.push(campaign);
	return ok(wholeCampaign(campaign), behaviour.createdStatus);
}

const isEditable = ({ status }) => ['DRAFT', 'EDITED'].includes(status);
const notEditable = () => ruleError(409, 'NOT_EDITABLE_STATUS', 'Not editable');

/** `edit` gives a reply only to refuse, or where success is documented. */
const editing = (edit) =>
	withCampaign((campaign, call) => {
		if (!isEditable(campaign)) return notEditable();
		const step = campaign.steps.find(({ id }) => id === call.ids.stepKey);
		if (call.ids.stepKey && !step) return notFound();
		return edit({ ...call, campaign, step }) ?? call.behaviour.editReply;
	});

function patch({ campaign, body, account }) {
	if (body.email_account_ids && !areSenders(body.email_account_ids, account))
		return invalid('Unknown mailbox');
	Object.assign(campaign, body, { settings: { ...campaign.settings, ...body.settings } });
}

function addStep({ campaign, body, state }) {
	const last = campaign.steps.at(-1);
	if (body.parent_id !== last.id || last.hasProcessed)
		return ruleError(409, 'VALIDATION_FAILURE', 'Cannot follow this step');
	campaign.steps.push(stored(body.step, state));
}

function patchVersion({ step, ids, body }) {
	const version = step.body.versions.find(({ id }) => id === ids.versionKey);
	if (!version) return notFound();
	Object.assign(version, body);
}

function deleteStep({ campaign, step }) {
	if (step === campaign.steps[0] || step.hasProcessed)
		return ruleError(409, 'BRANCH_NOT_DELETABLE', 'Cannot delete this step');
	campaign.steps = campaign.steps.filter((other) => other !== step);
	return ok(wholeCampaign(campaign));
}

const setThreshold = withCampaign((campaign, { body, behaviour }) => {
	if (behaviour.shieldNeedsEditable && !isEditable(campaign)) return notEditable();
	campaign.threshold = body?.bounce_rate_threshold ?? null;
	return ok(undefined, 204);
});

export const campaignEditRoutes = {
	'POST /v2/campaigns': create,
	'PATCH /v2/campaigns/:campaign': editing(patch),
	'DELETE /v2/campaigns/:campaign': withCampaign((campaign, { account }) => {
		account.campaigns = account.campaigns.filter((other) => other !== campaign);
		return ok();
	}),
	'POST /v2/campaigns/:campaign/steps': editing(addStep),
	'PATCH /v2/campaigns/:campaign/steps/:stepKey': editing(
		({ step, body }) => void Object.assign(step, body),
	),
	'PATCH /v2/campaigns/:campaign/steps/:stepKey/versions/:versionKey': editing(patchVersion),
	'DELETE /v2/campaigns/:campaign/steps/:stepKey': editing(deleteStep),
	'PUT /v2/campaigns/:campaign/bounce_shield/threshold': setThreshold,
	'DELETE /v2/campaigns/:campaign/bounce_shield/threshold': setThreshold,
};
