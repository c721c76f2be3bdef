import { builtIn, fields, valueOf } from './nodes';
import type { Node, NodeSettings } from './workflow';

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
