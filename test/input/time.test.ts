import { asClient } from '../support/operations';
import { byId } from '../support/parameters';
import { outcomeOf, startWorkflow } from '../support/engine';
import { useWoodpecker } from '../support/scenario';
import { chain } from '../support/workflows';

const { woodpecker, run, pick } = useWoodpecker();

test.each([
	['America/New_York', '2027-03-14 02:30', '2027-03-14T07:30'],
	['America/New_York', '2027-03-14 03:30', '2027-03-14T07:30'],
	['America/New_York', '2027-11-07 01:30', '2027-11-07T06:30'],
	['America/New_York', '2027-11-07 00:30', '2027-11-07T04:30'],
	['Europe/Warsaw', '2027-03-28 02:30', '2027-03-28T01:30'],
	['Europe/Warsaw', '2027-10-31 02:30', '2027-10-31T01:30'],
	['Pacific/Auckland', '2027-04-04 02:30', '2027-04-03T14:30'],
])('Send After in %s at %s is %s UTC', async (timezone, sendAfter, utc) => {
	const parameters = {
		...asClient('prospect', 'addToCampaign', byId(501)),
		options: { sendAfter },
	};
	const workflow = { ...chain({ parameters }), settings: { timezone } };
	expect(outcomeOf(await startWorkflow(workflow, woodpecker.credential)).error).toBeUndefined();
	expect(woodpecker.sent('POST')[0].body.campaign.send_after).toBe(`${utc}:00-0000`);
});

test.each([
	['New York', 'America/New_York'],
	['Kolkata', 'Asia/Kolkata'],
	['Kyiv', 'Europe/Kyiv'],
	['Buenos Aires', 'America/Argentina/Buenos_Aires'],
])('%s finds %s, in the list and as a value', async (city, zone) => {
	const listed = (await pick('getTimeZones')).filter(({ name }) => name.includes(city));
	expect(listed.map(({ value }) => value)).toEqual([zone]);
	await run({ ...asClient('campaign', 'create', byId(501)), timeZone: city });
	expect(woodpecker.sent('POST')[0].body.settings.timezone).toBe(zone);
});

test('a report that ends in the future ends today', async () => {
	woodpecker.behaviour.pollsUntilReady = 0;
	await run({ resource: 'report', operation: 'get', filters: { to: '2999-01-31' } });
	expect(woodpecker.sent('POST')[0].body.to).toBe(new Date().toISOString().slice(0, 10));
});
