import { StandIn } from '../standIn/server';
import { outcomeOf, startWorkflow } from '../support/engine';
import { example } from '../support/examples';

const EXAMPLE = 'update-guest-permissions';

function printGuests(title: string, woodpecker: StandIn) {
	console.log(`\n${title}`);
	for (const { id, email, roles, guest_permissions } of woodpecker.company(501).users) {
		if (roles.includes('guest'))
			console.log(`  ${id}  ${email}  ${guest_permissions.join() || 'none'}`);
	}
}

async function main() {
	const woodpecker = await new StandIn().start();
	try {
		console.log(
			`Running examples/${EXAMPLE}.json in n8n-core, against a local stand-in for Woodpecker.`,
		);
		printGuests('Permissions before', woodpecker);
		const workflow = example(EXAMPLE);
		const { rows, error } = outcomeOf(await startWorkflow(workflow, woodpecker.credential));
		if (error) throw new Error(`${error.message}: ${error.description}`);

		console.log('\nRequests');
		for (const { method, url, body, status } of woodpecker.requests) {
			console.log(`  ${method} ${url} -> ${status}${body ? `\n    ${JSON.stringify(body)}` : ''}`);
		}
		console.log("\nThe node's output");
		for (const row of rows) console.log(`  ${JSON.stringify(row)}`);
		printGuests('Permissions after', woodpecker);
	} finally {
		await woodpecker.stop();
	}
}

main();
