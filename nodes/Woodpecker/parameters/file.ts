import type { IDataObject, IExecuteFunctions } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { show } from '../base/show';
import { fieldOf, textOf } from '../base/values';

const MOST_MEGABYTES = 20;

function checkSize(bytes: number | undefined): void {
	if (!bytes || bytes <= MOST_MEGABYTES * 2 ** 20) return;
	throw new Problem(
		`The file is larger than ${MOST_MEGABYTES} MB`,
		'Remove the columns that are not needed, or split it into smaller files.',
	);
}

function noFile(name: string, others: string[], { error }: IDataObject): Problem {
	const said = textOf(error) || textOf(fieldOf(error, 'message'));
	if (said)
		return new Problem(
			'The file could not be read',
			'',
			`The node before this one said: ${show(said)}.`,
		);
	return others.length
		? new Problem(
				'The item has several files',
				'',
				`They are in ${others.map(show).join(', ')}, and none is in ${show(name)}. Name one in 'Input Binary Field'.`,
			)
		: new Problem(
				'The item has no file, or the file is empty',
				'',
				"Connect a node that gives a file. For rows that are items already, choose 'Map Automatically'.",
			);
}

/** The bytes of the item's file in the field `name`, or of its only file. n8n may keep them elsewhere. */
export async function readFile(
	context: IExecuteFunctions,
	item: number,
	name: string,
): Promise<Uint8Array> {
	const { json, binary = {} } = context.getInputData()[item];
	const names = Object.keys(binary);
	const field = names.length === 1 ? names[0] : names.find((one) => one === name);
	if (field === undefined) throw noFile(name, names, json);
	const { id } = binary[field];
	checkSize(id ? (await context.helpers.getBinaryMetadata(id)).fileSize : undefined);
	const bytes = await context.helpers.getBinaryDataBuffer(item, field);
	checkSize(bytes.length);
	return bytes;
}
