// The notes that the editor shows above the output.

import type { IExecuteFunctions } from 'n8n-workflow';

import { escapeHtml, sentences } from '../base/text';

type Hint = { text: string; type: 'info' | 'warning' };

export class Hints {
	/** What was not done, without the advice that needs the node. */
	readonly warnings: string[] = [];

	/** What an error repeats, because n8n drops hints when a node stops. */
	readonly notes: string[] = [];

	/** What happened, or would. With it, all other hints share a second note. */
	private readonly headlines = new Set<string>();

	private readonly all = new Map<string, Hint>();

	add(text: string, type: Hint['type'] = 'info', nodeAdvice?: string): void {
		if (this.all.has(text)) return;
		this.all.set(text, { text: sentences(text, nodeAdvice), type });
		if (type === 'warning') this.warnings.push(text);
	}

	note(text: string, type?: Hint['type']): void {
		if (!this.all.has(text)) this.notes.push(text);
		this.add(text, type);
	}

	headline(text: string): void {
		this.headlines.add(text);
	}

	showIn(context: IExecuteFunctions): void {
		const show = (type: Hint['type'], lines: string[]): void => {
			const message = lines.map(escapeHtml).join('<br>');
			if (message) context.addExecutionHints({ message, type, location: 'outputPane' });
		};
		const hints = [...this.all.values()];
		if (!this.headlines.size) return hints.forEach(({ type, text }) => show(type, [text]));

		const warnings = hints.filter(({ type }) => type === 'warning');
		const others = hints.filter(({ type }) => type === 'info');
		show('info', sentences(...this.headlines).split('\n'));
		show(
			warnings.length ? 'warning' : 'info',
			[...warnings, ...others].map(({ text }) => text),
		);
	}
}
