// The words by which a column that the node does not use is judged. docs/word-lists.md lists the same.
import { words } from './knownColumns';

/** Dates under these say when something happened, and decide nothing. */
export const PAST_EVENTS = words(
	'created, creation, create, added, updated, update, modified, edited, changed, timestamp, submitted, submit, submission, responded, completed, completion, start time, invited, invite, invitation, accepted, registered, registration, signed up, sign up, login, log in, logged in, logon, sign in, signed in, seen, last active, activity, last contact, contacted, last used, last check in, last call, last meeting, last visit, last reply, last payment, follow up, synced, sync, exported, imported, reviewed, last review, checked, verified, confirmed, reminded, decided, approved, requested, granted, onboarded, previewed, client since, customer since, guest since, member since, birth, birthday, dob, erstellt, angelegt, geändert, aktualisiert, bearbeitet, Zeitstempel, eingeladen, letzte Anmeldung, letzter Kontakt, Geburtsdatum, Geburtstag, créé, création, modifié, modification, mis à jour, horodateur, invité, connexion, dernier échange, dernier contact, naissance, creado, creación, modificado, actualizado, marca temporal, invitado, último acceso, último contacto, nacimiento, utworzono, utworzenia, dodano, dodania, zmodyfikowano, modyfikacji, sygnatura czasowa, zaproszono, zaproszenia, logowanie, urodzenia',
);

/** They may stand before and after those. */
export const BESIDE_EVENTS = words(
	'date, time, at, on, of, when, last, next, first, latest, sent, successful, account, record, row, user, person, guest, email, password, form, access, UTC, am, zuletzt, letzter, Datum, le, de, dernière, fecha, el, última, data, ostatnie',
);

/** A header with one of these words names an end date. */
export const ENDS = words(
	'end, ends, ending, until, till, exp, expire, expires, expiry, expiration, termination, terminate, leaving, exit, departure, deactivation, revoke, revocation, last day, last working day, valid to, contract to, through, separation, offboard, term date, extended, Ende, Enddatum, Vertragsende, bis, Ablauf, Austritt, Austrittsdatum, fin, sortie, départ, hasta, baja, koniec, zakończenia',
);
/** So may a header with a word that starts with one of these. */
export const END_STEMS = words(
	'end, expir, leav, thru, finish, stop, remov, resign, cancel, suspen, deactivat, disabl, kündig',
);
/** The addresses under these are those of someone who has a part in the row, and is not its guest. */
export const ROLES = words(
	'approved by, approver, confirmed by, decided by, reviewed by, created by, last modified by, manager, account manager, line manager, supervisor',
);
/** Under a header with one of these words, a number is not a day's serial number. */
export const NUMBERS = words(
	'ID, no, nr, number, num, code, zip, postcode, postal, PLZ, phone, extension, salary, pay, budget, amount, price, cost, fee, value, revenue, MRR, ARR, total, count, limit, quota, credits, emails, prospects, Personalnummer, Kundennummer, Kostenstelle, Gehalt, matricule, numéro, número, numer',
);

/** Whatever stands under these is a note. */
export const NOTES = words(
	'note, notes, comment, comments, remark, remarks, description, Notiz, Notizen, Kommentar, Bemerkung, Bemerkungen, commentaire, commentaires, remarques, notas, comentarios, notatki, uwagi',
);

export const NO_END_WORDS = words(
	'never, no end, no end date, no expiry, unlimited, indefinite, indefinitely, permanent, unbefristet, nie, jamais, nunca, nigdy, bezterminowo',
);

/** What says that a person has left, or is kept out. */
export const ENDED = words(
	'terminated, dismissed, fired, resigned, retired, left, leaver, departed, former, ex employee, offboarded, offboarding, inactive, not active, deactivated, disabled, suspended, blocked, revoked, removed, deleted, deprovisioned, archived, expired, ended, churned, cancelled, canceled, gekündigt, ausgeschieden, ausgetreten, inaktiv, deaktiviert, gesperrt, inactif, désactivé, licencié, parti, sorti, inactivo, desactivado, despedido, nieaktywny, nieaktywna, zwolniony, zwolniona, zablokowany',
);

/** A no under one of these says the same. */
export const STILL_THERE = words('active, enabled, employed, aktiv, actif, activo, aktywny');

/** What says that someone must not be mailed: as a whole cell anywhere, and among other words under a status or tags. */
export const DO_NOT_MAIL = words(
	"unsubscribed, unsubscribe, unsubscribes, unsub, unsubbed, not subscribed, non-subscribed, never subscribed, opt out, opted out, bounce, bounced, bounces, hard bounce, hard bounced, soft bounce, blacklist, blacklisted, blocklist, blocklisted, do not contact, do not email, do not e-mail, do not mail, do not send, don't contact, don't email, don't e-mail, don't mail, never contact, DNC, suppressed, suppression, complained, complaint, complaints, spam complaint, marked as spam, spamtrap, abuse, abgemeldet, nicht kontaktieren, désabonné, désinscrit, ne pas contacter, dado de baja, no contactar, wypisany, nie kontaktować",
);

/** A header of these words alone holds another address of the same person. */
export const OTHER_ADDRESS = words(
	'email, emails, e, mail, address, addresses, other, alternate, alternative, alt, second, secondary, additional, private, personal, work, home, business, value, person, old, previous',
);

/** Under a header with one of these words, each word of a cell counts. */
export const STATUSES = words('status, state, stage, statut, état, estado');
