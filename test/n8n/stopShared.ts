export default async function stopShared() {
	await globalThis.sharedN8n?.stop();
}
