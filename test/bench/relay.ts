import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

// One for TCP and one for TLS 1.3.
export const HANDSHAKE_TRIPS = 2;

/** Puts a network's distance in front of a server on loopback. */
export class Relay {
	roundTripMs = 0;
	private readonly sockets = new Set<Socket>();
	private readonly server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) =>
		this.relay(socket),
	);

	constructor(private readonly target: string) {}

	/** Gives the target's address as it is reached through the relay. */
	async start() {
		await once(this.server.listen(0, '127.0.0.1'), 'listening');
		const url = new URL(this.target);
		url.port = String((this.server.address() as AddressInfo).port);
		return url.href;
	}

	async stop() {
		for (const socket of this.sockets) socket.destroy();
		await once(this.server.close(), 'close');
	}

	private relay(near: Socket) {
		const port = Number(new URL(this.target).port);
		const far = connect({ host: '127.0.0.1', port, allowHalfOpen: true, noDelay: true });
		const openAt = performance.now() + HANDSHAKE_TRIPS * this.roundTripMs;
		this.forward(near, far, openAt);
		this.forward(far, near, openAt);
	}

	private forward(from: Socket, to: Socket, openAt: number) {
		let queue = Promise.resolve();
		const later = (deliver: () => void) => {
			const due = Math.max(performance.now(), openAt) + this.roundTripMs / 2;
			queue = queue.then(async () => {
				const left = due - performance.now();
				if (left > 0) await sleep(left);
				deliver();
			});
		};
		this.sockets.add(from);
		from.on('data', (data) => later(() => to.write(data)));
		from.on('end', () => later(() => to.end()));
		from.on('error', () => to.destroy());
		from.on('close', () => this.sockets.delete(from));
	}
}
