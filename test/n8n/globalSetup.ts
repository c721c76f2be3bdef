import { installN8n } from './install';

// Here, the minutes of a first install show their progress and count against no test's time.
export default async function globalSetup() {
	installN8n();
}
