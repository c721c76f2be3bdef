import { builtIn, fields, onError, stop, valueOf } from './nodes';
import type { Node, NodeSettings, Step } from './workflow';

export function settings(more: Record<string, string | number | boolean> = {}): Node {
	return fields('Settings', { From: 'n8n@example.com', Manager: 'manager@example.com', ...more });
}

export const TO_MANAGER = {
	fromEmail: valueOf('Settings', 'From'),
	toEmail: valueOf('Settings', 'Manager'),
};

export type Addresses = Partial<typeof TO_MANAGER>;

/** Unless told otherwise, it sends its input's `subject` and `html` to the manager. */
export function mail(
	name: string,
	parts: Addresses & { subject?: string; html?: string } = {},
	nodeSettings?: NodeSettings,
): Node {
	const parameters = {
		...TO_MANAGER,
		subject: '={{ $json.subject }}',
		html: '={{ $json.html }}',
		...parts,
		options: { appendAttribution: false },
	};
	return builtIn(name, 'emailSend', 2.1, parameters, nodeSettings);
}

/** Tries each item's mail, and ends with an error if one could not be sent. */
export function sendTheOutcome(fromEmail: string): Step {
	return onError(mail('Send the outcome', { fromEmail, toEmail: '={{ $json.to }}' }), [
		stop('Not sent', 'An email with the outcome could not be sent.', 'String($json.error)'),
	]);
}
