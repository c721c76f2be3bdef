import { resolve } from 'node:path';

// n8n-core writes a settings file on first use. This keeps it out of the developer's own ~/.n8n.
process.env.N8N_USER_FOLDER = resolve('node_modules/.cache/n8n', process.env.JEST_WORKER_ID ?? '0');
process.env.N8N_ENCRYPTION_KEY = 'not-a-secret';
// It would also log every error that a test provokes. The end-to-end tests read n8n's log.
process.env.N8N_LOG_LEVEL = 'silent';
