import { installN8n } from '../n8n/install';

installN8n();
