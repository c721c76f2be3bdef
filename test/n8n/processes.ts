import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export async function freePort() {
	const server = createServer().listen(0, '127.0.0.1');
	await once(server, 'listening');
	const { port } = server.address() as AddressInfo;
	await once(server.close(), 'close');
	return port;
}

/** Polls until `probe` gives something truthy, and gives that. */
export async function until<Value>(
	what: string,
	probe: () => Value,
	{ seconds = 180, everyMs = 100 } = {},
) {
	const end = Date.now() + seconds * 1000;
	while (Date.now() < end) {
		const value = await probe();
		if (value) return value;
		await sleep(everyMs);
	}
	throw new Error(`Gave up waiting for ${what}`);
}

/** A server in a process group of its own, so that stopping it also stops what it started. */
export class Service {
	log = '';
	private readonly child;
	private readonly exited;
	private hasExited = false;

	constructor(command: string, args: string[], options: SpawnOptions = {}) {
		this.child = spawn(command, args, { ...options, detached: true, stdio: 'pipe' });
		this.child.stdout.on('data', (text) => (this.log += text));
		this.child.stderr.on('data', (text) => (this.log += text));
		this.exited = once(this.child, 'exit')
			.catch((error) => (this.log += error.message))
			.finally(() => (this.hasExited = true));
		process.on('exit', this.kill);
	}

	async logs(pattern: RegExp) {
		await until(`${pattern} in the log`, () => {
			if (this.hasExited) throw new Error(`${this.child.spawnfile} stopped:\n${this.log}`);
			return pattern.test(this.log);
		});
		return this;
	}

	async stop(signal: NodeJS.Signals = 'SIGTERM') {
		this.child.kill(signal);
		await Promise.race([this.exited, sleep(10_000, undefined, { ref: false })]);
		this.kill();
		process.off('exit', this.kill);
	}

	private readonly kill = () => {
		try {
			process.kill(-this.child.pid, 'SIGKILL');
		} catch {
			// The whole group has gone already.
		}
	};
}
