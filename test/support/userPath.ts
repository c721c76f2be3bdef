import { delimiter } from 'node:path';

/** The PATH as a user has it, with none of this checkout's tools. */
export const USER_PATH = process.env.PATH.split(delimiter)
	.filter((folder) => !folder.includes('node_modules'))
	.join(delimiter);
