import { execFileSync } from 'node:child_process';
import { chownSync, globSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { remove, scratchFolder } from './pack';
import { freePort, Service } from './processes';

/** Debian keeps PostgreSQL's server programs off the PATH. */
function postgresProgram(name: string) {
	const initdb = globSync('/usr/lib/postgresql/*/bin/initdb').sort().at(-1);
	return initdb ? join(dirname(initdb), name) : name;
}

/** PostgreSQL refuses to run as root. */
function postgresUser() {
	if (process.getuid() !== 0) return { uid: process.getuid(), gid: process.getgid() };
	const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])));
	return { uid, gid };
}

/** Throwaway PostgreSQL and Redis servers on loopback, and the settings for n8n's queue mode. */
export async function startDatabases() {
	const folder = scratchFolder();
	const options = { ...postgresUser(), cwd: folder };
	chownSync(folder, options.uid, options.gid);
	const data = ['-D', join(folder, 'postgres')];
	execFileSync(
		postgresProgram('initdb'),
		[...data, '-U', 'n8n', '-A', 'trust', '-E', 'UTF8'],
		options,
	);

	const postgresPort = await freePort();
	const listen = ['-h', '127.0.0.1', '-p', `${postgresPort}`, '-k', folder, '-c', 'lc_messages=C'];
	const postgres = new Service(postgresProgram('postgres'), [...data, ...listen], options);
	await postgres.logs(/ready to accept connections/);

	const redisPort = await freePort();
	const redisArgs = ['--bind', '127.0.0.1', '--port', `${redisPort}`, '--save', ''];
	const redis = new Service('redis-server', redisArgs, { cwd: folder });
	await redis.logs(/Ready to accept connections/);

	return {
		env: {
			EXECUTIONS_MODE: 'queue',
			DB_TYPE: 'postgresdb',
			DB_POSTGRESDB_HOST: '127.0.0.1',
			DB_POSTGRESDB_PORT: postgresPort,
			DB_POSTGRESDB_USER: 'n8n',
			DB_POSTGRESDB_DATABASE: 'postgres',
			QUEUE_BULL_REDIS_HOST: '127.0.0.1',
			QUEUE_BULL_REDIS_PORT: redisPort,
		},
		async stop() {
			await Promise.all([postgres.stop('SIGINT'), redis.stop()]);
			remove(folder);
		},
	};
}
