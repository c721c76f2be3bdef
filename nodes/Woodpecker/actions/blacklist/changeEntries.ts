import type { IDataObject } from 'n8n-workflow';

import {
	ENTRIES_PER_REQUEST,
	findListed,
	pathOf,
	singular,
	writeEntries,
	type Receipt,
} from '../../api/blacklist';
import type { Problem } from '../../base/problem';
import { sendInBatches, type Sent } from '../../runner/batches';
import type { Placement } from '../../runner/packer';
import { readBack } from '../../runner/readBack';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { rowsPerUrl } from '../../transport/url';
import type { Entry } from './entries';

function placement(value: Entry, capacity: number): Placement {
	const target = `${value.clientId}${pathOf(value)}`;
	return { target, key: `${target}/${value.entry}`, capacity, overlaps: true };
}

function placeLookUp(value: Entry): Placement {
	return placement(value, rowsPerUrl(value.entry));
}

async function listedAmong(run: Run, batch: Entry[]): Promise<Set<string>> {
	return await findListed(
		run.client,
		batch[0],
		batch.map(({ entry }) => entry),
	);
}

/** Tells for each row whether its entry is on the list. */
export async function lookUpEntries(
	run: Run,
	rows: Array<Row<Entry>>,
): Promise<Array<Sent<Entry, boolean>>> {
	return await sendInBatches<Entry, boolean>(run, rows, {
		purpose: 'listing',
		place: placeLookUp,
		send: async (batch) => {
			const listed = await listedAmong(run, batch);
			return ({ entry }) => listed.has(entry);
		},
	});
}

interface EntryChange {
	method: 'POST' | 'DELETE';
	done: string;
	/** The problem with an entry that the list, read back, shows as it was. */
	unchanged: (entry: string) => Problem;
}

/** Woodpecker may drop an entry in silence, so what its answer does not name is read back. */
function needsReadBack({ entry }: Entry, { named }: Receipt): boolean {
	return !named?.has(entry);
}

export async function changeEntries<Value extends Entry>(
	run: Run,
	rows: Array<Row<Value>>,
	{ method, done, unchanged }: EntryChange,
): Promise<Array<Sent<Value, Receipt>>> {
	const change = { one: 'entry', many: 'entries', done };
	const sent = await sendInBatches<Value, Receipt>(run, rows, {
		purpose: change,
		place: (value) => placement(value, ENTRIES_PER_REQUEST),
		needsReadBack,
		send: async (batch) => {
			const receipt = await writeEntries(
				run.client,
				method,
				batch[0],
				batch.map(({ entry }) => entry),
			);
			return () => receipt;
		},
	});
	return await readBack(run, sent, {
		change,
		place: placeLookUp,
		isWanted: (value) => needsReadBack(value, value.answer),
		read: async (batch) => {
			const listed = await listedAmong(run, batch);
			return ({ entry }) =>
				listed.has(entry) === (method === 'POST') ? undefined : unchanged(entry);
		},
	});
}

export function entryResult(value: Entry, status: string): IDataObject {
	return { [singular(value)]: value.entry, status };
}
