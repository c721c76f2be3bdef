/** What is not text is left out, so that a sentence can follow its condition and `&&`. */
export type Sentence = string | false | 0 | null | undefined;

export interface Mail {
	subject: string;
	html: string;
}

export interface Letter extends Mail {
	to: string;
}

export interface Page {
	title: string;
	html: string;
}

const STYLE = 'font-family:sans-serif;font-size:14px;overflow-wrap:break-word';

// Text stays text, also on a form's page, which would read {{ }} and a backslash before an n.
export function escaped(text: string): string {
	return text
		.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
		.replace(/[{\\]/g, '$&<b></b>');
}

export function paragraphs(...texts: Sentence[]): string {
	return texts.map((text) => (text ? `<p style="${STYLE}">${escaped(text)}</p>` : '')).join('');
}

export function list(heading: string, lines: string[]): string {
	if (!lines.length) return '';
	const items = lines.map((line) => `<li>${escaped(line)}</li>`).join('');
	return `<p style="${STYLE}"><b>${escaped(heading)}</b></p><ul style="${STYLE}">${items}</ul>`;
}
