import { A, person, useSheet } from '../actions/guest/sheet';
import { CONTINUE, summary } from '../support/scenario';

const { woodpecker, run, apply, holders } = useSheet('updateGuestPermissions');
const Email = 'lead@example.com';

/** What is sent for a prospect's row, or its error. */
async function sentFor(cells) {
	woodpecker.reset();
	const parameters = { resource: 'prospect', operation: 'upsert', inputMode: 'autoMap' };
	const { rows } = await run(parameters, [cells], CONTINUE);
	return rows[0].error ?? woodpecker.requests[0].body.prospects[0];
}

const SHAPES = {
	Airtable: (fields) => ({ id: 'recAAAAAAAAAAAAAA', createdTime: '2026-01-01', fields }),
	webhook: (body) => ({ headers: { email: 'other@example.com' }, params: {}, query: {}, body }),
	Notion: (cells) => ({
		id: 'page-1',
		name: 'A page',
		url: 'https://www.linkedin.com/in/page',
		...Object.fromEntries(
			Object.entries(cells).map(([key, value]) => [
				`property_${key.toLowerCase().replace(' ', '_')}`,
				value,
			]),
		),
	}),
};

describe('rows from other nodes', () => {
	const update = async (rows, parameters = {}) => (await apply(rows, parameters, CONTINUE)).rows;

	test.each(Object.entries(SHAPES))('%s works as it comes', async (_, shape) => {
		expect(summary(await update([shape(person(7001)), shape({ Email: '' })]))).toEqual(['updated']);
		expect(summary(await update([shape(person(1))], { operation: 'invite' }))).toEqual([
			"'Name' has no value",
		]);
		expect(await sentFor(shape({ Email, 'First Name': 'Ann' }))).toEqual({
			email: Email,
			first_name: 'Ann',
		});
	});

	test('a flat row beside a body keeps its meaning', async () => {
		const row = { ...SHAPES.webhook(person(7003)), ...person(7001) };
		expect((await update([row]))[0].error).toMatch(/holds email addresses.*"headers"/);
		await update([row], { options: { ignoredColumns: 'headers' } });
		expect(holders()).toEqual([7001, 7002, 7005, 7006]);
	});

	test.each([
		[{ '# Mailboxes': 1 }, "no 'Permissions' column"],
		[{ 'Mailboxes (%)': 1 }, "no 'Permissions' column"],
		[{ Permissions: 'none', Permissions_1: 'mailboxes' }, 'disagree'],
		[{ Permissions: 'none', Company: ['recAAAAAAAAAAAAAA'] }, 'linked record'],
		[{ Permissions: 'none', Company: 'CafÃ© Ltd' }, 'garbled'],
	])('%j changes no guest', async (cells, cause) => {
		expect(
			(await update([{ Company: A, Email: 'guest7002@example.com', ...cells }]))[0].error,
		).toContain(cause);
		expect(woodpecker.sent('PUT')).toEqual([]);
	});

	test.each([
		[{ Name: 'JosÃ©' }, 'garbled'],
		[{ Name: 'Ann', Email: 'email_not_unlocked@domain.com' }, 'Apollo'],
	])('%j is not invited', async (cells, cause) => {
		expect(
			(await update([{ ...person(1), ...cells }], { operation: 'invite' }))[0].error,
		).toContain(cause);
	});

	test.each([
		[{ 'Snippet 1': 'a', 'Snippet 1_1': 'a', 'Snippet 1.2': 'b' }, { snippet1: 'a' }],
		[{ 'Phone #': "'+48 123", '# Tags': 2 }, { phone: '+48 123' }],
		[{ TAGS: '"warm","eu"' }, { tags: '#warm #eu' }],
		[{ 'Snippet #2': 'recAAAAAAAAAAAAAA' }, { snippet2: 'recAAAAAAAAAAAAAA' }],
		...['JOÃO', '“IRMÃ”', 'CAFÉ’S', 'Úštěk', 'Åsa', 'Łódź', 'reconstructionist'].map((Company) => [
			{ Company },
			{ company: Company },
		]),
	])('the prospect %j is saved as %j', async (cells, sent) => {
		expect(await sentFor({ Email, ...cells })).toEqual({ email: Email, ...sent });
	});

	test.each([
		[{ 'Snippet 1': 'a', 'Snippet 1_1': 'b' }, /disagree/],
		[{ Company: ['recAAAAAAAAAAAAAA'] }, /linked record.*lookup/],
		[{ Tags: ['recAAAAAAAAAAAAAA', 'recBBBBBBBBBBBBBB'] }, /linked record/],
		[{ Email: 'email_not_unlocked@domain.com' }, /placeholder.*Unlock/],
		...['José', 'Łukasz', 'MÜLLER', 'O’Neil', 'voilà', 'Иван', '山田', '😀'].map((name) => [
			{ 'First Name': new TextDecoder('windows-1252').decode(Buffer.from(name), { stream: true }) },
			/garbled.*UTF-8/,
		]),
	])('the prospect %j fails', async (cells, error) => {
		expect(await sentFor({ Email, ...cells })).toMatch(error);
	});
});

describe('the headers of exports and other languages', () => {
	const own = 'https://www.linkedin.com/in/ann';
	const employer = 'https://www.linkedin.com/company/acme';
	test.each([
		[
			'Apollo',
			{
				Email,
				Title: 'CEO',
				'Company Name': 'Acme Ltd',
				'Company Name for Emails': 'Acme',
				'Work Direct Phone': '',
				'Corporate Phone': "'+1 2",
				'Mobile Phone': "'+1 3",
				'Person Linkedin Url': own,
				'Company Linkedin Url': employer,
				'# Employees': 5,
			},
			{ title: 'CEO', company: 'Acme Ltd', phone: '+1 3', linkedin_url: own },
		],
		[
			'HubSpot',
			{
				Email,
				'Record ID': 1,
				'Website URL': 'a.example',
				'Country/Region': 'PL',
				'State/Region': 'DS',
			},
			{ website: 'a.example', country: 'PL', state: 'DS' },
		],
		[
			'LinkedIn',
			{ 'Email Address': Email, URL: own, Position: 'CEO' },
			{ linkedin_url: own, title: 'CEO' },
		],
		['other addresses', { Email, URL: 'https://a.example', LinkedIn: employer }, {}],
		[
			'Outlook',
			{
				'E-mail Address': Email,
				Title: 'Mrs.',
				'Job Title': '',
				'Business City': 'Oslo',
				'Business Phone': '1',
				'Web Page': 'a.example',
			},
			{ city: 'Oslo', phone: '1', website: 'a.example' },
		],
		[
			'German',
			{
				'E-Mail-Adresse': Email,
				Anrede: 'Frau',
				Vorname: 'A',
				Nachname: 'B',
				Firma: 'C',
				Strasse: 'D',
				Schlagwoerter: 'e',
			},
			{ first_name: 'A', last_name: 'B', company: 'C', address: 'D', tags: '#e' },
		],
		[
			'French',
			{ Courriel: Email, Prenom: 'A', Nom: 'B', Société: 'C' },
			{ first_name: 'A', last_name: 'B', company: 'C' },
		],
		[
			'Spanish',
			{ 'Correo electronico': Email, Nombre: 'A', País: 'B' },
			{ first_name: 'A', country: 'B' },
		],
		[
			'Polish',
			{ 'Adres e-mail': Email, Imie: 'A', Branża: 'B' },
			{ first_name: 'A', industry: 'B' },
		],
		[
			'Google',
			{
				'E-mail 1 - Value': Email,
				'Organization Name': 'A',
				'Organization Title': 'B',
				'Phone 1 - Value': '1',
			},
			{ company: 'A', title: 'B', phone: '1' },
		],
		[
			'Pipedrive',
			{
				'Person - Email - Home': 'home@example.com',
				'Person - Email - Work': Email,
				'Person - Organization': 'A',
			},
			{ company: 'A' },
		],
		['Thunderbird', { 'Secondary Email': 'home@example.com', 'Primary Email': Email }, {}],
		['a plain Email', { 'Work Email': 'work@example.com', Email }, {}],
	])('%s', async (_, cells, sent) =>
		expect(await sentFor(cells)).toEqual({ email: Email, ...sent }),
	);

	test('must agree within a rank, and the hint says which rank won', async () => {
		expect(await sentFor({ Email, 'Job Title': 'A', Position: 'B' })).toContain('disagree');
		const { hints } = await apply([{ ...person(7001), 'Home Email': 'home@example.com' }]);
		expect(hints.join()).toContain('"Email" wins over "Home Email", unless it is empty.');
	});

	test('include yes and no', async () => {
		const words = [
			'Ja',
			'WAHR',
			'oui',
			'VRAI',
			'Sí',
			'si',
			'VERDADERO',
			'tak',
			'PRAWDA',
			'nein',
			'FALSCH',
			'non',
			'FAUX',
			'FALSO',
			'nie',
			'FAŁSZ',
			'falsz',
		];
		const { rows } = await apply(
			words.map((Skrzynki) => ({ Klient: A, Correo: 'guest7001@example.com', Skrzynki })),
		);
		expect(rows.map(({ permissions }) => permissions.length)).toEqual(
			words.map((_, n) => Number(n < 9)),
		);
	});
});
