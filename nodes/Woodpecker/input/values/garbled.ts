// UTF-8 that was read as Latin-1 turns each accented letter into a lead and one to three of these.
import { Problem } from '../../base/problem';
import { show } from '../../base/show';

const NEXT = '[\\u0080-\\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]';
const ANY_LETTER = `(?:[Â-ß]${NEXT}|[à-ï]${NEXT}{2})`;
// Only the leads of common letters and signs count alone: "CAFÉ’S" and "Úštěk" fit the pattern too.
const MISREAD = new RegExp(
	[
		`[ÂÃÄÅ]${NEXT}`,
		'È[˜™š›]',
		'Ă[©¡³¼¶¤§¨±]',
		`â[€„‚]${NEXT}`,
		`á[º»]${NEXT}`,
		`ð${NEXT}{3}`,
		`${ANY_LETTER}{2}`,
	].join('|'),
);
// A word in capitals may really end so, as in “IRMÃ”.
const CAPITAL_BEFORE_SIGN = /(?<=\p{Lu})[ÃÄÅ][”“’»…®™–—\u00a0](?!\p{Ll}|\p{Lu}(?<!\u00a0.))/gu;

function garbled(text: string, field: string): Problem {
	return new Problem(
		`'${field}' holds garbled characters`,
		`It is ${show(text)}, which was probably read in the wrong encoding. Save the file as UTF-8.`,
		"Or name its code page: with Input Mode 'File' in the option 'Encoding', and otherwise in the node that reads it.",
	);
}

/** A file read in the wrong encoding leaves these marks, and the letters cannot be recovered. */
export function checkEncoding(text: string, field: string): void {
	if (text.includes('\ufffd') || text.includes('\0'))
		throw garbled(text.replaceAll('\0', ''), field);
}

/** Not for what is only searched for, since Woodpecker may hold such text already. */
export function checkLetters(text: string, field: string): string {
	if (MISREAD.test(text) && MISREAD.test(text.replace(CAPITAL_BEFORE_SIGN, '')))
		throw garbled(text, field);
	return text;
}
