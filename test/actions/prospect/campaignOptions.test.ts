import { parseMoment } from '../../../nodes/Woodpecker/values/date';
import { prospect } from '../../standIn/data';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const stored = () => woodpecker.state.own.prospects;
const inCampaign = { resource: 'prospect', campaignId: byId(4101), email: 'lead1@example.com' };

beforeEach(
	() =>
		void stored().push(prospect(1, { city: 'Town', campaigns: { 4101: 'ACTIVE' } }), prospect(2)),
);

describe('Set Interest', () => {
	const mark = (ids, options = {}) =>
		run(
			{
				...inCampaign,
				operation: 'setInterest',
				prospectId: byId('={{ $json.id }}'),
				interest: 'MAYBE_LATER',
				options,
			},
			ids.map((id) => ({ id })),
			CONTINUE,
		);

	test('marks, reads back, and enrols no stranger', async () => {
		const { rows } = await mark([1, 2]);
		expect(rows[0]).toEqual({
			id: 1,
			email: inCampaign.email,
			campaign_id: 4101,
			interested: 'MAYBE_LATER',
			status: 'updated',
		});
		expect(rows[1].error).toContain('No prospect in this campaign');
		expect(stored()[1].campaigns).toEqual({});
	});

	test('a mark that does not show fails', async () => {
		woodpecker.behaviour.setsInterest = false;
		expect((await mark([1])).rows[0].error).toContain('does not show the interest');
	});

	test('someone who replied needs the option for inactive prospects', async () => {
		stored()[0].status = 'REPLIED';
		expect((await mark([1])).rows[0].error).toContain("'Update Inactive Prospects'");
		expect(summary((await mark([1], { force: true })).rows)).toEqual(['updated']);
	});

	test.each([
		['PAUSED', 'updated', 'PAUSED'],
		['REPLIED', 'Woodpecker made this prospect active again', 'ACTIVE'],
	])('if an update reactivates, someone %s gives "%s"', async (before, said, after) => {
		woodpecker.behaviour.addingUnpauses = true;
		stored()[0].campaigns[4101] = before;
		expect([summary((await mark([1])).rows), stored()[0].campaigns[4101]]).toEqual([[said], after]);
	});
});

describe('Send After', () => {
	test.each([
		['2027-02-03T09:15:00', '2027-02-03T08:15:00'],
		['2027/7/3 9:15', '2027-07-03T07:15:00'],
		['2027-02-03', '2027-02-02T23:00:00'],
		['2027-02-03T09:15:00.000-0800', '2027-02-03T17:15:00'],
		[new Date('2027-02-03T09:15:00Z'), '2027-02-03T09:15:00'],
	])('%j in Warsaw is %s in UTC', (value, utc) =>
		expect(parseMoment(value, 'X', 'Europe/Warsaw')).toEqual(new Date(`${utc}Z`)),
	);

	test('rows with different times share no request, and a missing one does not mean now', async () => {
		const parameters = {
			...inCampaign,
			operation: 'addToCampaign',
			email: '={{ $json.email }}',
			options: { sendAfter: '={{ $json.at }}' },
		};
		const input = ['2027-02-03T09:00+01:00', '2027-02-04T09:00Z', undefined, '03/02/2027'].map(
			(at, n) => ({ at, email: `new${n}@example.com` }),
		);
		expect(summary((await run(parameters, input, CONTINUE)).rows).slice(2)).toEqual([
			"'Send After' has no value",
			expect.stringContaining('without guessing'),
		]);
		expect(woodpecker.requests.map(({ body }) => body.campaign.send_after)).toEqual([
			'2027-02-03T08:00:00-0000',
			'2027-02-04T09:00:00-0000',
		]);
	});
});

describe('Fields to Clear', () => {
	test.each(['upsert', 'addToCampaign'])('%s sends "" for just those', async (operation) => {
		await run({
			...inCampaign,
			operation,
			options: { fieldsToClear: '={{ "City, Snippet 2, first_name" }}' },
		});
		expect(woodpecker.requests[0].body.prospects).toEqual([
			{ email: inCampaign.email, city: '', snippet2: '', first_name: '' },
		]);
	});

	test.each([
		[{ additionalFields: { city: 'New' }, options: { fieldsToClear: ['city'] } }, 'both given'],
		[{ options: { fieldsToClear: ['city'], updateExisting: false } }, 'Update Existing'],
		[{ options: { fieldsToClear: ['email'] } }, 'not one of its choices'],
	])('%j is refused', async (parameters, message) => {
		expect(
			(await run({ ...inCampaign, operation: 'addToCampaign', ...parameters })).error.message,
		).toContain(message);
	});
});
