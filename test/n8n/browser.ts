import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { chromium } from 'playwright-core';

function findChromium() {
	const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
		process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
	);
	const found = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);
	if (!found) throw new Error('Install Chromium, or set CHROMIUM_PATH to a Chrome-like browser.');
	return found;
}

/** A browser that can reach nothing but loopback. */
export function launchBrowser() {
	return chromium.launch({
		executablePath: findChromium(),
		args: ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
	});
}
