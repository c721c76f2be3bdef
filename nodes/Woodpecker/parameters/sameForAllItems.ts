// An expression such as {{ $('Run').all() }} gives every item the same whole list, so it is evaluated once.

const NAME = String.raw`'((?:[^'\\])*)'|"((?:[^"\\])*)"`;
const WHOLE_LIST = new RegExp(
	String.raw`\$(?:\((?:${NAME})\)|input)\s*\.(?:all|first|last)\(\s*\d*\s*\)|\$items\(`,
	'g',
);
const OWN_ITEM = new RegExp(String.raw`\$\((?:${NAME})\)\.item\b`, 'g');
const MAY_DIFFER = /\$(?!\{)|[rR]andom|[uU]uid|shuffle|\bDate/;

/** `hasOneItem` says of a node that all items lead back to the same one of its own. */
export function isSameForAllItems(
	expression: string,
	hasOneItem: (node: string) => boolean = () => false,
): boolean {
	const rest = expression
		.replace(WHOLE_LIST, '')
		.replace(OWN_ITEM, (whole, single?: string, double?: string) =>
			hasOneItem(single ?? double ?? '') ? '' : whole,
		);
	return rest !== expression && !MAY_DIFFER.test(rest);
}
