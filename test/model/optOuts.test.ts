// Lists with opt-outs in every way that the node reads, in each input mode, with people repeated.

import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';

import { withFiles } from '../support/engine';
import { byId } from '../support/parameters';
import { CONTINUE, useWoodpecker } from '../support/scenario';
import { workbook } from '../support/workbooks';

const { woodpecker, run } = useWoodpecker();

const OUT = [
	{ unsubscribed: 'true' },
	{ 'Opted Out At': '2026-01-31' },
	{ emailBlacklisted: 'true' },
	{ 'Spam Complaints': '2' },
	...["Don't contact", 'Email unsubscribed', 'Lost - opted out', 'complained', 'BLACKLIST'].map(
		(Status) => ({ Status }),
	),
	...['do-not-contact', 'warm, DoNotEmail', 'eu, do not contact'].map((Tags) => ({ Tags })),
	{ Result: 'spamtrap' },
	{ StageName: 'Do not contact' },
	{ 'Automatically Blacklisted': 'true' },
	{ Status: 'skipped' },
	{ Stage: 'Unsubscribed' },
	{ 'Lifecycle Stage': 'Closed, hard bounce' },
	{ Notes: 'Do not mail' },
	{ Comment: 'DO NOT CONTACT - angry' },
	{ Status: 'INVALID' },
	{ 'Snippet 1': 'do_not_mail' },
];
const UNCLEAR = [{ unsubscribed: 'maybe' }, { emailBlacklisted: 'ask' }];
const HARMLESS = [
	{},
	{ unsubscribed: 'false', emailBlacklisted: 'false', 'Spam Complaints': '0' },
	...['New', 'Qualified', 'No contact yet', 'Lost - price'].map((Status) => ({
		Status,
		Stage: Status,
	})),
	{ Company: 'Bounce Ltd' },
	{ Company: 'Bounce', 'Last Name': 'Abuse', 'Account Name': 'DNC' },
	{
		Tags: 'warm, contact, bouncer, not-bounced',
		'ZeroBounce Status': 'valid',
		'Bounce Type': 'none',
	},
	{ Employer: 'Bounce', 'Never Bounced': 'true', 'Bounce Risk': 'low' },
	{ Notes: 'Their last campaign bounced a lot', Result: 'ok' },
	{ smsBlacklisted: 'true', 'Bounce Rate': '0.4' },
	{ 'Owner Email': 'work0@bücher.example' },
];
const KINDS = { out: OUT, unclear: UNCLEAR, harmless: HARMLESS };

const DOMAINS = ['bücher.example', 'xn--bcher-kva.example'];

const row = fc.record({
	who: fc.nat(5),
	kind: fc.constantFrom('out', 'unclear', 'harmless', 'harmless', 'harmless', 'harmless'),
	way: fc.nat(99),
	spelling: fc.constantFrom('plain', 'plain', 'capitals', 'apostrophe', 'named'),
	domain: fc.constantFrom(...DOMAINS),
	tier: fc.constantFrom('A', 'a', 'B', 'B', 'B', 'B', 'C', ''),
	addresses: fc.constantFrom('work', 'work', 'home', 'both'),
	otherHeader: fc.constantFrom('Personal Email', 'Email 2', 'Other Emails'),
});

const optOutTab = fc.record({
	listed: fc.array(row, { minLength: 1, maxLength: 2 }),
	hasHeader: fc.boolean(),
	state: fc.constantFrom('visible', 'hidden'),
});
const ONLY_IF = { onlyIf: { condition: [{ column: 'Tier', values: 'A, b' }] } };

function cellsOf({ who, kind, way, spelling, domain, tier, addresses, otherHeader }) {
	const first = `${addresses === 'home' ? 'home' : 'work'}${who}@${domain}`;
	const Email = {
		plain: first,
		capitals: ` ${first.toUpperCase()}`,
		apostrophe: `'${first}`,
		named: `Ann <${first}>`,
	}[spelling];
	const other = addresses === 'both' && { [otherHeader]: `home${who}@${DOMAINS[way % 2]}` };
	return { Email, Tier: tier, ...other, ...KINDS[kind][way % KINDS[kind].length] };
}

async function inputOf(mode, rows, { listed, hasHeader, state }) {
	if (mode === 'fields') return [{ email: '={{ $json.Email }}' }, rows];
	if (mode === 'autoMap') return [{ inputMode: mode }, rows];
	const headers = [...new Set(rows.flatMap(Object.keys))];
	const lines = [headers, ...rows.map((cells) => headers.map((header) => cells[header] ?? ''))];
	const addresses = listed.map((one) => [cellsOf(one).Email]);
	const tabs = { Unsubscribed: hasHeader ? [['Email'], ...addresses] : addresses, Leads: lines };
	const data =
		mode === 'csv' ? stringify(lines) : await workbook(tabs, (tab) => (tab.state = state));
	return [{ inputMode: 'file' }, [withFiles({ data })]];
}

/** A person's two addresses are known to be one person's only if some row has both. */
function isKeptOut(one, list, listed, hasOnlyIf) {
	const isLinked = list.some(({ who, addresses }) => who === one.who && addresses === 'both');
	const isBarred = ({ kind, tier }) => kind !== 'harmless' || (hasOnlyIf && !/[ab]/i.test(tier));
	const isHome = ({ addresses }) => addresses === 'home';
	return [...list.filter(isBarred), ...listed].some(
		(other) => other.who === one.who && (isLinked || isHome(other) === isHome(one)),
	);
}

test('nobody who opted out is sent to Woodpecker, everyone else is, and a dry run says the same', async () => {
	const unseen = new Set([...OUT, ...UNCLEAR, ...HARMLESS]);
	const mode = fc.constantFrom(
		'fields',
		'fields',
		'autoMap',
		'autoMap',
		'csv',
		'workbook',
		'workbook',
	);
	const property = fc.asyncProperty(
		fc.array(row, { minLength: 2, maxLength: 10 }),
		mode,
		optOutTab,
		fc.boolean(),
		async (list, mode, tab, hasOnlyIf) => {
			const isOut = (one) => isKeptOut(one, list, mode === 'workbook' ? tab.listed : [], hasOnlyIf);
			woodpecker.reset();
			const [parameters, items] = await inputOf(mode, list.map(cellsOf), tab);
			const add = {
				resource: 'prospect',
				operation: 'addToCampaign',
				campaignId: byId(4101),
				...parameters,
				options: hasOnlyIf ? ONLY_IF : {},
			};
			const preview = await run({ ...add, dryRun: true }, items, CONTINUE);
			expect(woodpecker.sent('POST')).toEqual([]);
			const { rows } = await run(add, items, CONTINUE);
			const fate = ({ error, status, email }) => error ?? [email, status === 'skipped'];
			expect(preview.rows.map(fate)).toEqual(rows.map(fate));
			const stored = woodpecker.state.own.prospects;
			for (const { status, email, ...fields } of preview.rows) {
				if (status !== 'would_add') continue;
				const saved = stored.find((one) => one.email.toLowerCase() === email.toLowerCase());
				for (const [field, value] of Object.entries(fields))
					if (field !== 'campaign_id') expect(saved[field] || null).toBe(value);
			}

			const bare = (email) => /(?:home|work)\d/.exec(email.toLowerCase())[0];
			const sent = woodpecker
				.sent('POST')
				.flatMap(({ body }) => body.prospects.map(({ email }) => bare(email)));
			const wanted = list.filter((one) => !isOut(one)).map((one) => bare(cellsOf(one).Email));
			expect(new Set(sent)).toEqual(new Set(wanted));
			expect(rows.map(({ error, status }) => !!error || status === 'skipped')).toEqual(
				list.map(isOut),
			);
			for (const { kind, way } of list) unseen.delete(KINDS[kind][way % KINDS[kind].length]);
		},
	);
	await fc.assert(property, { seed: 31, numRuns: 100 });
	expect([...unseen]).toEqual([]);
});
