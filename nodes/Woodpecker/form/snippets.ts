import { sentences, shorten } from '../base/text';
import type { Run } from '../runner/run';
import { MOST_SNIPPETS } from '../table/knownColumns';
import { closest } from '../values/closest';
import { snippetsIn } from '../values/expressions';

const KNOWN_SNIPPETS = [
	...'FIRST_NAME LAST_NAME COMPANY TITLE CITY COUNTRY INDUSTRY PHONE EMAIL UNSUBSCRIBE CLICK SPINTAX'.split(
		' ',
	),
	...Array.from({ length: MOST_SNIPPETS }, (_, n) => `SNIPPET_${n + 1}`),
];
const MOST_HINTS = 10;

export const SNIPPET_HINT =
	'Snippets such as {{FIRST_NAME}} are filled in by Woodpecker, whatever the preview here shows';

const SINGLE_BRACES = new RegExp(
	String.raw`(?<!\{)\{\s*(${KNOWN_SNIPPETS.join('|')})\s*(?:\|[^{}]*)?\}(?!\})`,
	'i',
);

/** The name of a snippet that has one brace on each side, and so is mailed as it is written. */
export function singleBracedIn(text: string): string | undefined {
	return SINGLE_BRACES.exec(text)?.[1];
}

/** Only a hint, because Woodpecker may know more snippets than its documentation names. */
export function hintAtSnippets<Value>(run: Run, texts: Value): Value {
	const unknown = new Set(
		snippetsIn(JSON.stringify(texts)).filter((name) => !KNOWN_SNIPPETS.includes(name)),
	);
	for (const name of [...unknown].slice(0, MOST_HINTS)) {
		const near = closest(name, KNOWN_SNIPPETS);
		const doubt = `{{${shorten(name, 100)}}} is none of Woodpecker's documented snippets, so it may not be filled in.`;
		run.hint(sentences(doubt, near && `Did you mean {{${near}}}?`), 'warning');
	}
	const single = singleBracedIn(JSON.stringify(texts));
	if (single)
		run.hint(
			`{${single}} is mailed as it is written. A snippet has two braces on each side: {{${single.toUpperCase()}}}.`,
			'warning',
		);
	return texts;
}
