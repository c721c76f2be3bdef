import { readdirSync, readFileSync } from 'node:fs';

export const exampleNames = () =>
	readdirSync('examples')
		.filter((file) => file.endsWith('.json'))
		.map((file) => file.replace(/\.json$/, ''));

export const example = (name: string) => JSON.parse(readFileSync(`examples/${name}.json`, 'utf8'));

export const releasedExample = (name: string) =>
	JSON.parse(readFileSync(`test/fixtures/examples/${name}.json`, 'utf8'));

/** The node that reads the table Guests. */
export const tableReader = () =>
	example('match-sheet').nodes.find(({ name }) => name === 'Read the table');
