// What all tabs of a workbook share.
import { raise } from '../../base/problem';
import { otherKindOfFile } from '../file';
import { damagedWorkbook, type Archive } from './archive';
import { isOn, readXml, RichText, unescaped } from './xml';

export interface Tab {
	name: string;
	part: string;
	isHidden: boolean;
}

export interface Style {
	/** A format's code, or the number of a built-in one. */
	numberFormat: string | number;
	isStruck: boolean;
}

export interface Workbook {
	archive: Archive;
	tabs: Tab[];
	strings: string[];
	struckStrings: Set<number>;
	styles: Style[];
	is1904: boolean;
	/** Written by a program that does not calculate, and puts 0 for each formula. */
	isUncalculated: boolean;
}

// Excel's own limit is lower.
const MOST_STYLES = 100_000;
const OTHER_KINDS = {
	'content.xml': 'an OpenDocument spreadsheet (.ods)',
	'Index/Document.iwa': 'an Apple Numbers document',
	'Index.zip': 'an Apple Numbers document',
	'xl/workbook.bin': 'a binary Excel workbook (.xlsb)',
};

type Relation = { id?: string; type: string; part: string };

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
	const relations: Relation[] = [];
	const list = part.replace(/[^/]*$/, '_rels/$&.rels');
	if (!archive.has(list)) return relations;
	await readXml(archive, list, {
		open(name, { Id: id, Type = '', Target = '', TargetMode }) {
			if (name !== 'Relationship' || TargetMode === 'External') return;
			const target = decodeURIComponent(new URL(Target, `file:///${part}`).pathname.slice(1));
			if (archive.has(target))
				relations.push({ id, type: Type.slice(Type.lastIndexOf('/') + 1), part: target });
		},
	});
	return relations;
}

async function readStrings(
	{ archive, strings, struckStrings }: Workbook,
	part: string,
): Promise<void> {
	let string = new RichText();
	await readXml(archive, part, {
		open: (name, attributes) => string.open(name, attributes),
		text: (text, path) => string.add(text, path),
		close(name) {
			if (name !== 'si') return;
			if (string.isStruck) struckStrings.add(strings.length);
			strings.push(string.text);
			string = new RichText();
		},
	});
}

async function readStyles({ archive, styles }: Workbook, part: string): Promise<void> {
	const codes = new Map<number, string | undefined>();
	const struckFonts: boolean[] = [];
	await readXml(archive, part, {
		open(name, { numFmtId = '0', formatCode, fontId = '0', val = '1' }, path) {
			const place = `${path[1]}/${name}`;
			if (place === 'numFmts/numFmt') codes.set(Number(numFmtId), formatCode);
			if (place === 'fonts/font') struckFonts.push(false);
			if (place === 'fonts/strike') struckFonts[struckFonts.length - 1] = isOn(val);
			if (place === 'cellXfs/xf')
				styles.push({
					numberFormat: codes.get(Number(numFmtId)) || Number(numFmtId),
					isStruck: !!struckFonts[Number(fontId)],
				});
			if (styles.length + codes.size > MOST_STYLES) throw damagedWorkbook();
		},
	});
}

export async function openWorkbook(archive: Archive): Promise<Workbook> {
	const [, kind] = Object.entries(OTHER_KINDS).find(([part]) => archive.has(part)) ?? [];
	if (kind) throw otherKindOfFile(kind);
	const main =
		(await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part ??
		'xl/workbook.xml';
	if (!archive.has(main)) throw otherKindOfFile('a zip archive that is no workbook');
	const relations = await relationsOf(archive, main);
	const byId = new Map(relations.map((relation) => [relation.id, relation]));
	const book: Workbook = {
		archive,
		tabs: [],
		strings: [],
		struckStrings: new Set(),
		styles: [],
		is1904: false,
		isUncalculated: false,
	};
	const parts = new Set<string>();
	let isWorkbook = false;
	await readXml(archive, main, {
		open(element, attributes, path) {
			if (!path.length) isWorkbook = element === 'workbook';
			if (element === 'workbookPr') book.is1904 ||= isOn(attributes.date1904);
			if (element === 'calcPr') book.isUncalculated = isOn(attributes.fullCalcOnLoad);
			if (element !== 'sheet') return;
			const { name = '', state = 'visible' } = attributes;
			const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
			// A tab that is not linked to a part has no cells, and one of another type is a chart or a macro.
			const relation = id ? (byId.get(id) ?? raise(damagedWorkbook())) : undefined;
			if (relation?.type !== 'worksheet') return;
			if (parts.has(relation.part)) throw damagedWorkbook();
			parts.add(relation.part);
			book.tabs.push({ name: unescaped(name), part: relation.part, isHidden: state !== 'visible' });
		},
	});
	// Only now, when the part is known to be sound.
	if (!isWorkbook) throw otherKindOfFile('a document that is no workbook');

	const partOf = (wanted: string): string | undefined =>
		relations.find(({ type }) => type === wanted)?.part;
	const [strings, styles] = [partOf('sharedStrings'), partOf('styles')];
	if (strings) await readStrings(book, strings);
	if (styles) await readStyles(book, styles);
	return book;
}
