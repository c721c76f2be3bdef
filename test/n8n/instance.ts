import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

import { installN8n, IS_N8N_1 } from './install';
import { PACKAGE, remove, scratchFolder, unpackInto } from './pack';
import { freePort, Service } from './processes';
import { RestApi } from './restApi';

// Everything that would call home or open a dialog on first use.
const SWITCHED_OFF = [
	'DIAGNOSTICS_ENABLED',
	'TEMPLATES_ENABLED',
	'VERSION_NOTIFICATIONS_ENABLED',
	'VERSION_NOTIFICATIONS_WHATS_NEW_ENABLED',
	'VERIFIED_PACKAGES_ENABLED',
	'DYNAMIC_BANNERS_ENABLED',
	'PERSONALIZATION_ENABLED',
	'LICENSE_AUTO_RENEW_ENABLED',
	'HIRING_BANNER_ENABLED',
	'SECURE_COOKIE',
];
const DISABLED_MODULES =
	'mcp-registry,instance-ai,agents,agent-evals,chat-hub,workflow-builder,instance-reporting,quick-connect';

const unpackTarball = (nodesFolder: string) =>
	unpackInto(join(nodesFolder, 'node_modules', PACKAGE));

/** A real n8n on loopback, with a fresh database and this package as a community package. */
export class N8n {
	api: RestApi;
	main: Service;
	private readonly modules = installN8n();
	private readonly home = scratchFolder();
	private readonly services: Service[] = [];

	constructor(
		private readonly env = {},
		private readonly nodeArgs = [],
		/** A command that starts Node.js. */
		private readonly wrapper = [],
	) {}

	async start({ port = 0, installPackage = unpackTarball } = {}) {
		const nodesFolder = join(this.home, '.n8n', 'nodes');
		mkdirSync(nodesFolder, { recursive: true });
		installPackage(nodesFolder);
		port ||= await freePort();
		this.api = new RestApi(`http://127.0.0.1:${port}`);
		await this.serve(this.api.url);
		await this.api.createOwner();
		return this;
	}

	/** Restarts it with its data, at the same port. */
	async restart(webhookUrl = this.api.url, meanwhile = () => {}) {
		await this.main.stop();
		meanwhile();
		await this.serve(webhookUrl);
	}

	async startWorker(concurrency: number) {
		const worker = await this.launch(`worker --concurrency=${concurrency}`, {});
		return await worker.logs(/worker is now ready/);
	}

	async stop() {
		await Promise.all(this.services.map((service) => service.stop()));
		remove(this.home);
	}

	private async serve(WEBHOOK_URL: string) {
		this.main = await this.launch('start', { N8N_PORT: new URL(this.api.url).port, WEBHOOK_URL });
		await this.main.logs(/Editor is now accessible/);
		await this.api.ready();
	}

	private async launch(command: string, own) {
		const env = {
			PATH: process.env.PATH,
			HOME: this.home,
			N8N_USER_FOLDER: this.home,
			N8N_HOST: '127.0.0.1',
			N8N_LISTEN_ADDRESS: '127.0.0.1',
			N8N_RUNNERS_BROKER_PORT: await freePort(),
			N8N_COMMUNITY_PACKAGES_ALLOW_TOOL_USAGE: 'true',
			...Object.fromEntries(SWITCHED_OFF.map((name) => [`N8N_${name}`, 'false'])),
			// n8n 1.x refuses to start when it is told of modules that it does not have.
			...(!IS_N8N_1 && { N8N_DISABLED_MODULES: DISABLED_MODULES }),
			...this.env,
			...own,
		};
		const args = [...this.nodeArgs, join(this.modules, 'n8n/bin/n8n'), ...command.split(' ')];
		const [program, ...rest] = [...this.wrapper, process.execPath, ...args];
		this.services.push(new Service(program, rest, { env, cwd: this.home }));
		return this.services.at(-1);
	}
}
