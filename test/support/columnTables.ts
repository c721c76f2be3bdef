import {
	GUEST_COLUMNS,
	OPT_OUT_COLUMNS,
	PROSPECT_COLUMNS,
} from '../../nodes/Woodpecker/table/knownColumns';

/** A field's row in docs/columns.md: its name, and a line for each rank. */
function cellsOf({ names, ranks }) {
	const best = [...names.filter((name) => !ranks.flat().includes(name)), ...(ranks[0] ?? [])];
	return [best[0], [best, ...ranks.slice(1)].map((rank) => rank.join(', ')).join('<br>Then: ')];
}

export const columnRows = () =>
	[GUEST_COLUMNS, PROSPECT_COLUMNS, OPT_OUT_COLUMNS].map((vocabulary) =>
		Object.entries(vocabulary)
			.filter(([field]) => !field.startsWith('snippet'))
			.map(([, headers]) => cellsOf(headers)),
	);
