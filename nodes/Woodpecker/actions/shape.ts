import type { IDataObject } from 'n8n-workflow';

/** n8n, and users' If nodes, take an `error` field to mean that the row failed. */
export function withErrorRenamed({ error, ...row }: IDataObject): IDataObject {
	return { ...row, error_message: error || null };
}
