// Every word that Map Automatically knows. docs/columns.md lists the same, and a test compares them.

export interface FieldHeaders {
	/** Its own names. The first is the one in errors. */
	names: string[];
	/** The headers of exports and of other languages, the best rank first. One of `names` that no rank names is in the first. */
	ranks: string[][];
	/** A lower rank means something else where a higher one exists, so it never fills an empty cell. */
	isExclusive?: boolean;
	/** With # or %, the header is of a count. */
	isCountable?: boolean;
}

export type Fields<Field extends string> = Partial<Record<Field, FieldHeaders>>;

export function words(list: string): string[] {
	return list ? list.split(', ') : [];
}

function field(names: string, ...ranks: string[]): FieldHeaders {
	return { names: words(names), ranks: ranks.map(words) };
}

function email(own: string): FieldHeaders {
	return field(
		`Email, Email Address, Mail, ${own}`,
		'E-Mail-Adresse, Mailadresse, Adresse e-mail, Adresse mail, Courriel, Adresse de messagerie, Correo, Correo electrónico, Dirección de correo electrónico, Adres e-mail, Primary Email, E-mail 1 - Value, Person - Email',
		'Work Email, Business Email, Person - Email - Work, E-Mail geschäftlich, E-mail professionnel, Correo de trabajo, E-mail służbowy',
		'Personal Email, Private Email, Home Email, Secondary Email, Person - Email - Home, E-Mail privat, E-mail personnel, Correo personal, E-mail prywatny',
	);
}

const firstName = field(
	'First Name, Given Name, Forename',
	'Person - First name, Vorname, Prénom, Nombre, Imię',
);
const lastName = field(
	'Last Name, Surname, Family Name',
	'Person - Last name, Nachname, Familienname, Nom, Nom de famille, Apellido, Apellidos, Nazwisko',
);
const COMPANY = 'Firma, Unternehmen, Entreprise, Société, Empresa, Compañía';
const COMPANY_NAME = "Firmenname, Nom de l'entreprise, Nombre de la empresa, Nazwa firmy";
const ORGANIZATION = 'Organization Name, Person - Organization';

export const GUEST_COLUMNS = {
	company: field(
		'Client, Company, Client Company',
		`Kunde, Mandant, Cliente, Klient, ${COMPANY}`,
		`Organization, Organisation, ${ORGANIZATION}`,
	),
	companyName: field(
		'Client Name, Company Name',
		`Kundenname, Nom du client, Nombre del cliente, Nazwa klienta, ${COMPANY_NAME}`,
	),
	companyId: field(
		'Client ID, Company ID',
		'Firmen-ID, Kunden-ID, ID entreprise, ID client, ID de empresa, ID de cliente, ID firmy, ID klienta',
	),
	email: email('Guest Email'),
	guestId: field('Guest ID', 'Gast-ID, ID invité, ID de invitado, ID gościa'),
	bareId: field('ID'),
	name: field(
		'Name, Full Name, Guest Name',
		'Person - Name, Vollständiger Name, Nom complet, Nombre completo, Imię i nazwisko',
	),
	firstName,
	lastName,
	permissions: {
		...field(
			'Permissions, Permission, Guest Permissions',
			'Berechtigungen, Berechtigung, Rechte, Autorisations, Autorisation, Droits, Permisos, Permiso, Uprawnienia, Uprawnienie',
		),
		isCountable: true,
	},
	mailboxes: {
		...field(
			'Mailboxes',
			'Postfächer, Boîtes mail, Boîtes aux lettres, Buzones, Skrzynki, Skrzynki pocztowe',
		),
		isCountable: true,
	},
	until: field(
		'Until',
		"Expires, Expires At, Expires On, Expiry, Expiry Date, Expiration Date, Valid Until, Access Until, Access Ends, Gültig bis, Zugang bis, Ablaufdatum, Valable jusqu'au, Accès jusqu'au, Jusqu'au, Date d'expiration, Válido hasta, Acceso hasta, Hasta, Fecha de caducidad, Ważne do, Dostęp do, Data wygaśnięcia",
	),
	start: field(
		'Start',
		"Start Date, Starts, Starts On, Starts At, Start On, Starting Date, Date Started, Valid From, Access From, Access Starts, Access Start, Access Start Date, Contract Start, Contract Start Date, Employment Start Date, Employee Hire Date, Hire Date, Hired On, Date Hired, Date of Hire, First Day, Join Date, Joining Date, Date of Joining, Date Joined, Joined, Joined On, Joined At, Beginn, Startdatum, Gültig ab, Zugang ab, Eintritt, Eintrittsdatum, Date de début, Date d'entrée, Date d'embauche, Valable à partir du, Fecha de inicio, Fecha de alta, Válido desde, Data rozpoczęcia, Data zatrudnienia, Ważne od, Dostęp od",
	),
};

export const MOST_SNIPPETS = 15;

/** By Woodpecker's field names. `status` is left out: a sheet's could restart or end the mailing. */
export const PROSPECT_COLUMNS: Record<string, FieldHeaders> = {
	email: email('Prospect Email'),
	first_name: firstName,
	last_name: lastName,
	company: field(
		'Company, Company Name, Organization, Organisation',
		`${COMPANY}, ${COMPANY_NAME}, ${ORGANIZATION}`,
		'Company Name for Emails',
	),
	title: {
		// In Outlook's export, Title is "Mrs." or "Dr.".
		...field(
			'Job Title, Title, Position',
			'Organization Title, Person - Job title, Berufsbezeichnung, Funktion, Poste, Fonction, Cargo, Puesto, Stanowisko',
			'Title',
		),
		isExclusive: true,
	},
	industry: field(
		'Industry',
		"Branche, Secteur, Secteur d'activité, Industrie, Sector, Industria, Branża",
	),
	website: field(
		'Website, Company Website',
		'Website URL, Web Page, Webseite, Homepage, Site web, Site internet, Sitio web, Página web, Strona WWW, Strona internetowa',
	),
	linkedin_url: field(
		'LinkedIn URL, LinkedIn, LinkedIn Profile',
		'Person LinkedIn URL, LinkedIn-Profil, Profil LinkedIn, Perfil de LinkedIn',
		'URL',
	),
	phone: field(
		'Phone, Phone Number, Telephone',
		'Phone 1 - Value, Telefon, Telefonnummer, Téléphone, Numéro de téléphone, Teléfono, Número de teléfono, Numer telefonu',
		'Work Direct Phone, Work Phone, Business Phone, Person - Phone - Work, Telefon geschäftlich',
		'Mobile Phone, Mobile, Handy, Mobiltelefon, Portable, Móvil, Telefon komórkowy',
		'Corporate Phone',
	),
	address: field(
		'Address, Street Address',
		'Adresse, Anschrift, Straße, Dirección, Adres, Ulica',
		'Business Street',
	),
	city: field('City, Town', 'Stadt, Ort, Ville, Ciudad, Miasto, Miejscowość', 'Business City'),
	state: field(
		'State, Province',
		'State/Region, Bundesland, Région, Provincia, Województwo',
		'Business State',
	),
	country: field('Country', 'Country/Region, Land, Pays, País, Kraj', 'Business Country/Region'),
	tags: { ...field('Tags, Tag', 'Schlagwörter, Étiquettes, Etiquetas, Tagi'), isCountable: true },
	...Object.fromEntries(
		Array.from({ length: MOST_SNIPPETS }, (_, n) => [`snippet${n + 1}`, field(`Snippet ${n + 1}`)]),
	),
};

/** What a checkbox column may hold, besides the English words. */
export const YES = words('ja, wahr, oui, vrai, sí, verdadero, tak, prawda');
export const NO = words('nein, falsch, non, faux, falso, nie, fałsz');

/** Read only to leave people out. Each column counts on its own. */
export const OPT_OUT_COLUMNS = {
	optOut: {
		...field(
			'',
			'Do Not Contact, Do Not Email, DNC, Unsubscribed, Unsubscribe, Unsubscribed from all email, Unsubscribed At, Unsubscribe Date, Opt Out, Opted Out, Opt Out Date, Opted Out At, Email Opt Out, Has Opted Out of Email, Opted out of email, Bounced, Bounced At, Email Bounced, Hard Bounced, Blacklisted, Abgemeldet, Nicht kontaktieren, Désabonné, Désinscrit, Ne pas contacter, Dado de baja, No contactar, Wypisany, Nie kontaktować, Is Unsubscribed, Is Opted Out, Is Bounced, Unsubscribed On, Unsubscribed Date, Unsub Time, Unsub Date, Clean Time, Do Not Mail, Email Opt Out Date, Suppressed',
		),
		isCountable: true,
	},
	optIn: {
		...field(
			'',
			'Subscribed, Is Subscribed, Email Subscribed, Accepts Email Marketing, Accepts Marketing, Email Marketing Consent, Marketing Consent, Email Consent, Consent, Opt In, Opted In, Email Opt In, Marketing Opt In, Einwilligung, Abonniert, Consentement, Abonné, Consentimiento, Suscrito, Zgoda',
		),
		isCountable: true,
	},
	status: field(
		'',
		'Status, Email Status, Prospect Status, Lead Status, Contact Status, Subscription Status, Marketing Status, Statut, Estado',
	),
};

/** A status that starts with one of these leaves its row out. */
export const OPTED_OUT = words(
	'unsub, not subscribed, non-subscribed, never subscribed, opt out, opted out, bounce, hard bounce, soft bounce, email bounce, blacklist, blocklist, do not contact, do not email, DNC, cleaned, suppressed, abgemeldet, désabonné, désinscrit, dado de baja, wypisany',
);

/** A line above the header that starts with one of these is a note, even if it has an address. */
export const NOTE_LABELS = words(
	'Prepared by, Sent by, Created by, Exported by, Updated by, Last updated by, Approved by, Maintained by, Author, Owner, Contact, Questions, From, Erstellt von, Kontakt, Préparé par, Preparado por, Contacto, Przygotował',
);

/** What a column of consent may hold besides a yes or a date. */
export const OPTED_IN = words('subscribed, opted in, opt in, granted, given, confirmed');
