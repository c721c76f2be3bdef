import { Problem } from './problem';
import { sentences } from './show';

/** Something in the input or the workflow that the node cannot pass over. Older nodes only warn of it. */
export interface Finding {
	message: string;
	cause: string;
	/** What to change in the sheet, and what to change in n8n. */
	cure?: string;
	nodeCure?: string;
	/** The first node version that does not go on as if it had not seen it. */
	refusesFrom: number;
}

/** Throws, or warns, as the node's version has it. */
export type Refuse = (finding: Finding) => void;

export function problemOf({ message, cause, cure, nodeCure }: Finding, outcome?: string): Problem {
	return new Problem(message, sentences(cause, outcome, cure), nodeCure);
}
