import { N8n } from './instance';
import { installTarball } from './pack';

export default async function startShared() {
	globalThis.sharedN8n = new N8n();
	const { api } = await globalThis.sharedN8n.start({ installPackage: installTarball });
	process.env.SHARED_N8N_URL = api.url;
	process.env.SHARED_N8N_COOKIE = api.cookie;
}
