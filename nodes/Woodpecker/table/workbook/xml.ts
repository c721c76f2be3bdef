// Far beyond what a spreadsheet program writes. They bound what the parser keeps.
import { damagedWorkbook, orDamaged, type Archive } from './archive';
import { SaxesParser } from './libraries';

const MOST_DEPTH = 100;
const MOST_CHARACTERS_PER_TAG = 2 ** 21;

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace's prefix. `path` has the elements around the present one. */
interface XmlHandlers {
	open?: (name: string, attributes: Attributes, path: string[]) => void;
	text?: (text: string, path: string[]) => void;
	close?: (name: string) => void;
}

export function isOn(value: string | undefined): boolean {
	return value === '1' || value === 'true';
}

/** Parses a part, and pauses after each piece of it. */
export async function* xmlSteps(
	archive: Archive,
	part: string,
	{ open, text, close }: XmlHandlers,
): AsyncGenerator<void> {
	const parser = new SaxesParser({ position: false, xmlns: false as const });
	const path: string[] = [];
	let sinceTag = 0;
	parser.on('opentag', (tag) => {
		const name = tag.name.slice(tag.name.indexOf(':') + 1);
		sinceTag = 0;
		open?.(name, tag.attributes, path);
		if (path.push(name) > MOST_DEPTH) throw damagedWorkbook();
	});
	parser.on('closetag', () => {
		const name = path.pop() as string;
		close?.(name);
	});
	for (const event of ['text', 'cdata'] as const)
		parser.on(event, (characters) => text?.(characters, path));
	for await (const piece of archive.textOf(part)) {
		if ((sinceTag += piece.length) > MOST_CHARACTERS_PER_TAG) throw damagedWorkbook();
		orDamaged(() => parser.write(piece));
		yield;
	}
	orDamaged(() => parser.close());
}

export async function readXml(
	archive: Archive,
	part: string,
	handlers: XmlHandlers,
): Promise<void> {
	const steps = xmlSteps(archive, part, handlers);
	while (!(await steps.next()).done);
}

/** Collects a shared or inline string, whose runs may have fonts of their own. */
export class RichText {
	isStruck = false;
	private raw = '';

	open(name: string, { val = '1' }: Attributes): void {
		if (name === 'strike' && isOn(val)) this.isStruck = true;
	}

	add(text: string, path: string[]): void {
		// A phonetic run is a reading aid above the text.
		if (path.at(-1) === 't' && !path.includes('rPh')) this.raw += text;
	}

	get text(): string {
		return unescaped(this.raw);
	}
}

/** A character that XML cannot hold is written as _x000D_. */
export function unescaped(text: string): string {
	return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) =>
		String.fromCharCode(parseInt(code, 16)),
	);
}
