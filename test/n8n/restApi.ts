import { randomUUID } from 'node:crypto';

import { parse } from 'flatted';

import { IS_N8N_1 } from './install';
import { PACKAGE } from './pack';
import { until } from './processes';

export const LOGIN = { email: 'owner@example.com', password: 'Woodpecker1' };

function credentialTypeOf({ type, parameters }) {
	if (type.startsWith(PACKAGE)) return 'woodpeckerApi';
	if (type.endsWith('.emailSend')) return 'smtp';
	return parameters.authentication === 'basicAuth'
		? 'httpBasicAuth'
		: parameters.nodeCredentialType;
}

function filterOf(where) {
	const filters = Object.entries(where).map(([columnName, value]) => ({
		columnName,
		condition: 'eq',
		value,
	}));
	return { type: 'and', filters };
}

/** The REST API that n8n's editor uses. */
export class RestApi {
	readonly credentials = {};

	constructor(
		readonly url: string,
		public cookie = '',
	) {}

	async call(method: string, path: string, body?: unknown) {
		const response = await fetch(`${this.url}/rest${path}`, {
			method,
			headers: { 'content-type': 'application/json', cookie: this.cookie },
			body: JSON.stringify(body),
		});
		this.cookie = response.headers.get('set-cookie')?.split(';')[0] ?? this.cookie;
		const text = await response.text();
		if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
		return JSON.parse(text).data;
	}

	/** Also gets past a kept connection that n8n closed while Jest was loading a file. */
	async ready() {
		const isReady = () =>
			fetch(`${this.url}/healthz/readiness`).then(
				({ ok }) => ok,
				() => false,
			);
		await until('n8n to be ready', isReady);
	}

	async createOwner() {
		await this.call('POST', '/owner/setup', { ...LOGIN, firstName: 'Local', lastName: 'Owner' });
		await this.createFormLogin();
	}

	async createFormLogin() {
		const formLogin = { user: LOGIN.email, password: LOGIN.password };
		await this.createCredential(formLogin, 'httpBasicAuth', 'Form login');
	}

	/** Workflows imported from now on use it. */
	async createCredential(data, type = 'woodpeckerApi', name = 'Woodpecker stand-in') {
		const { id } = await this.call('POST', '/credentials', { name, type, data });
		this.credentials[type] = { [type]: { id, name } };
	}

	async deleteCredentials() {
		for (const { id } of await this.call('GET', '/credentials'))
			await this.call('DELETE', `/credentials/${id}`);
	}

	private async dataTables() {
		return `/projects/${(await this.call('GET', '/projects/personal')).id}/data-tables`;
	}

	async deleteDataTables() {
		const path = await this.dataTables();
		for (const { id } of (await this.call('GET', path)).data)
			await this.call('DELETE', `${path}/${id}`);
	}

	/** Gives its page in the editor. */
	async createTable(name: string, data, headers = Object.keys(data[0]), types = {}) {
		const path = await this.dataTables();
		const columns = headers.map((header) => ({ name: header, type: types[header] ?? 'string' }));
		const { id } = await this.call('POST', path, { name, columns });
		if (data.length) await this.call('POST', `${path}/${id}/insert`, { data, returnType: 'count' });
		return `${path.replace('data-tables', 'datatables')}/${id}`;
	}

	/** Replaces all data tables with Guests. */
	async createGuestsTable(data, types = {}) {
		await this.deleteDataTables();
		return await this.createTable('Guests', data, undefined, types);
	}

	async tableNames() {
		return (await this.call('GET', await this.dataTables())).data.map(({ name }) => name).sort();
	}

	private async rowsPath(name: string) {
		const path = await this.dataTables();
		return `${path}/${(await this.call('GET', path)).data.find((table) => table.name === name).id}/rows`;
	}

	async rowsOfTable(name: string) {
		return (await this.call('GET', `${await this.rowsPath(name)}?take=250&sortBy=id:asc`)).data;
	}

	async addRows(name: string, data) {
		const path = (await this.rowsPath(name)).replace(/rows$/, 'insert');
		await this.call('POST', path, { data, returnType: 'count' });
	}

	async updateTable(name: string, where, data) {
		await this.call('PATCH', await this.rowsPath(name), { filter: filterOf(where), data });
	}

	async deleteRows(name: string, where) {
		const filter = encodeURIComponent(JSON.stringify(filterOf(where)));
		await this.call('DELETE', `${await this.rowsPath(name)}?filter=${filter}`);
	}

	/** Waits until an execution has reached a node that waits, or its end. */
	async settled(id: string) {
		const isSettled = ({ status }) => !['new', 'running'].includes(status) && status;
		return await until(`execution ${id}`, async () =>
			isSettled(await this.call('GET', `/executions/${id}`)),
		);
	}

	async importWorkflow(workflow) {
		const nodes = workflow.nodes.map((node) => ({
			id: randomUUID(),
			// The editor gives one to each node that needs it. The examples have none: it is a secret.
			webhookId: randomUUID(),
			typeVersion: 1,
			position: [0, 0],
			...node,
			credentials: this.credentials[credentialTypeOf(node)],
		}));
		const defaults = {
			name: 'Test',
			settings: { executionOrder: 'v1' },
			active: false,
			pinData: {},
		};
		return await this.call('POST', '/workflows', { ...defaults, ...workflow, nodes });
	}

	/** As "Execute workflow" does, by default from the first node. */
	async run(workflow, trigger = workflow.nodes[0].name) {
		const { executionId } = await this.call('POST', `/workflows/${workflow.id}/run`, {
			// n8n 1.x wants the workflow itself, and 2.x ignores it.
			workflowData: workflow,
			triggerToStartFrom: { name: trigger },
		});
		return await this.finished(executionId);
	}

	async publish({ id, versionId }) {
		await this.call('POST', `/workflows/${id}/activate`, { versionId });
		await this.published(id);
	}

	async unpublish({ id }) {
		await this.call('POST', `/workflows/${id}/deactivate`, {});
		await this.published(id);
	}

	/** n8n 2.x publishes in the background, where 1.x has finished by the time it answers. */
	private async published(id: string) {
		if (IS_N8N_1) return;
		const { triggers } = await until('the publication', async () => {
			const publication = await this.call('GET', `/workflows/${id}/publication-status`);
			return publication.status !== 'in_progress' && publication;
		});
		const failed = triggers.find(({ status }) => status === 'failed');
		if (failed) throw new Error(failed.errorMessage);
	}

	async postRows(path: string, rows: unknown[]) {
		await this.post(path, new Blob([JSON.stringify({ rows })], { type: 'application/json' }));
	}

	async postFile(path: string, content: string | Buffer) {
		const form = new FormData();
		form.set('data', new Blob([content]), 'rows.csv');
		await this.post(path, form);
	}

	private async post(path: string, body: Blob | FormData) {
		const response = await fetch(`${this.url}/webhook/${path}`, { method: 'POST', body });
		if (!response.ok)
			throw new Error(`The webhook gave ${response.status}: ${await response.text()}`);
	}

	async executionsOf({ id }) {
		const filter = encodeURIComponent(JSON.stringify({ workflowId: id }));
		return (await this.call('GET', `/executions?limit=100&filter=${filter}`)).results;
	}

	async finished(id: string) {
		const execution = await until(`execution ${id}`, async () => {
			const execution = await this.call('GET', `/executions/${id}`);
			// n8n 1.x stores the data a moment after it marks the execution as stopped.
			return (
				execution?.stoppedAt && parse(execution.data)?.resultData?.lastNodeExecuted && execution
			);
		});
		const { runData, error } = parse(execution.data).resultData;
		/** A node's rows on one output, over all of its runs. */
		const rowsOf = (node: string, output = 0) =>
			(runData[node] ?? []).flatMap(({ data }) => data?.main[output] ?? []).map(({ json }) => json);
		return { ...execution, runData, error, rowsOf };
	}

	/** The execution that something outside, such as a form, has started. */
	async firstExecutionOf(workflow) {
		const { id } = await until('an execution', async () => (await this.executionsOf(workflow))[0]);
		return await this.finished(id);
	}
}
