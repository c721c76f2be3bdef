import { byId, locator } from '../../support/parameters';
import { CONTINUE, skipWaits, useWoodpecker } from '../../support/scenario';

export const [RUNNING, DRAFT] = [byId(4101), byId(4102)];
export const step = (number) => locator('number', String(number));

/** The stand-in's two campaigns, and a way to edit the draft. */
export function useCampaigns() {
	const { woodpecker, run, pick } = useWoodpecker();
	const running = () => woodpecker.state.own.campaigns[0];
	const draft = () => woodpecker.state.own.campaigns[1];
	const writes = () =>
		woodpecker.requests
			.filter(({ method }) => method !== 'GET')
			.map(({ method, path, body }) => [
				`${method} ${path.replace(/^\/v2\/campaigns\/\d+/, '')}`.trim(),
				body,
			]);
	const edit = (operation, parameters, input = [{}], settings = CONTINUE) =>
		run({ resource: 'campaign', operation, campaignId: DRAFT, ...parameters }, input, settings);

	beforeEach(() => void skipWaits());

	return { woodpecker, pick, running, draft, writes, edit };
}
