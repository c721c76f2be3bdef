// A tab whose name says that its people opted out. It may be anything from a table to a bare list.
import { trimEnd } from 'lodash';

import { listed, trim } from '../../../base/text';
import { isBlank, show, textOf } from '../../../base/values';
import type { Run } from '../../../runner/run';
import type { Lines } from '../../../table/readTables';
import { kindOfHeader } from '../../../table/unusedColumnKinds';
import { parseCell } from '../../../values/cell';
import { addressesInCell, isAddress } from '../../../values/email';
import type { Consent } from './consent';
import { prospectColumns } from './prospectRow';

const BETWEEN_WORDS = /[\s,;:|<>()[\]"“”„‘]+/;
const LIKE_DOMAIN = /@|\.\p{L}{2}/u;

/** The words that are, or may be meant as, an address or a domain. */
function entriesIn(cell: unknown): string[] {
	const text = textOf(cell);
	return (text.includes('@') ? addressesInCell(text) : [text])
		.flatMap((part) => part.split(BETWEEN_WORDS))
		.map((word) => trimEnd(trim(word), ".!?'’"))
		.filter((word) => LIKE_DOMAIN.test(word));
}

/** Its hidden and struck-through rows count too. */
export async function readOptOutTab(run: Run, consent: Consent, tab: Lines): Promise<void> {
	const reason = `The tab ${show(tab.title)} lists this person.`;
	const others = new Set<string>();
	/** Beside an Email column only addresses count, and not those of a role, such as an owner's. */
	let [isAside, isRole]: boolean[][] = [[], []];
	let hasBegun = false;
	for await (const { line, cells } of tab.lines) {
		await run.pace();
		const own = cells.flatMap((cell, at) =>
			entriesIn(cell).filter((one) => !isAside[at] || (isAddress(one) && !isRole[at])),
		);
		const entries = own.some(isAddress) ? own : cells.flatMap(entriesIn);
		for (const entry of entries)
			if (isAddress(entry)) consent.leaveOut(entry, reason);
			else others.add(entry);
		hasBegun ||= entries.length > 0;
		if (entries.length) continue;
		const headers = Array.from(cells, textOf);
		const { fieldOf } = prospectColumns(headers);
		const isEmail = (header: string): boolean => fieldOf.get(header) === 'email';
		if (headers.some(isEmail)) {
			hasBegun = true;
			isAside = headers.map((one) => !!one && !isEmail(one) && !consent.doNotMail.isAddress(one));
			isRole = headers.map((one) => kindOfHeader(one).isRole || /owner/i.test(one));
			continue;
		}
		// A formula without a result may stand for any address.
		const first = cells.find((cell, at) => !isAside[at] && !isBlank(cell));
		const text = first !== undefined && textOf(parseCell(first, tab.nameOf(line)));
		if (text && hasBegun) others.add(text);
	}
	if (!others.size) return;
	run.hint(
		`The tab ${show(tab.title)} has entries that are not email addresses, so nobody is skipped for them: ${listed([...others].map(show), 20)}.`,
		'warning',
	);
}
