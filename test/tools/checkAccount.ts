import { checkAccount } from '../account/checkAccount';

const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
	process.on(name, () => {
		if (!interruption.signal.aborted)
			console.log('\nStopping. Wait while anything changed is restored.');
		interruption.abort();
	});
}

checkAccount({
	env: process.env,
	args: process.argv.slice(2),
	print: console.log,
	signal: interruption.signal,
}).then((code) => (process.exitCode = code));
