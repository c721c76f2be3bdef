import { groupBy } from '../../../base/maps';
import { listed } from '../../../base/show';
import { escapeHtml, shorten, singleSpaced } from '../../../base/text';
import { GUEST_COLUMNS } from '../../../input/tables/words';
import { permissionNames } from './rows';

const MOST_LINES = 200;

export type Person = {
	company?: string;
	email?: string;
	permissions?: string[];
	row?: string;
	error?: string;
};
export type Section = [heading: string, people: Person[]];

const CELL_NAMES = ['Guest', ...Object.values(GUEST_COLUMNS).map(({ always }) => always[0])];
const SENTENCE = /(?:"[^"]*"|[^.]|\.(?! ))+\.? ?/g;

/**
 * Whoever keeps the sheet cannot reach the node. Errors put the names of its settings in single
 * quotes, so the advice that names one is left out.
 */
function withoutNodeAdvice(error: string): string {
	const [headline, ...advice] = error.match(SENTENCE) as string[];
	const namesSetting = (sentence: string): boolean =>
		[...sentence.replace(/"[^"]*"/g, '').matchAll(/'([A-Z][^']*)'/g)].some(
			([, name]) => !CELL_NAMES.includes(name),
		);
	return [headline, ...advice.filter((sentence) => !namesSetting(sentence))].join('').trimEnd();
}

/** Rows with the same error share a line. */
function linesOf(people: Person[]): string[] {
	const who = ({ row, email, company }: Person): string => {
		const person = [email, company]
			.flatMap((text) => (text ? shorten(text, 100) : []))
			.join(' at ');
		return row && person ? `${person} (${row})` : (row ?? person);
	};
	const groups = [...groupBy(people, (person) => person.error ?? person).values()];
	const lines = groups.slice(0, MOST_LINES).map((group) => {
		const { error, permissions } = group[0];
		const detail = error
			? withoutNodeAdvice(error)
			: permissions && (permissionNames(permissions) || 'none');
		return singleSpaced(listed(group.map(who), MOST_LINES) + (detail ? `: ${detail}` : ''));
	});
	return groups.length > MOST_LINES ? [...lines, `And ${groups.length - MOST_LINES} more.`] : lines;
}

function asHtmlText(text: string): string {
	// A form's page would read a backslash and an "n" as a line break, and {{ }} as an expression.
	return escapeHtml(text)
		.replaceAll('"', '&quot;')
		.replace(/\\(?=n)|\{(?=\{)/g, '$&<b></b>');
}

export function wording(opening: string[], sections: Section[]): { text: string; html: string } {
	const filled = sections
		.filter(([, people]) => people.length)
		.map(([heading, people]) => ({ heading, lines: linesOf(people) }));
	return {
		text: [
			...opening,
			...filled.map(({ heading, lines }) => [`${heading}:`, ...lines].join('\n- ')),
		].join('\n\n'),
		html: [
			...opening.map((text) => `<p>${asHtmlText(text)}</p>`),
			...filled.map(
				({ heading, lines }) =>
					`<p><b>${heading}:</b></p><ul>${lines.map((line) => `<li>${asHtmlText(line)}</li>`).join('')}</ul>`,
			),
		].join(''),
	};
}
