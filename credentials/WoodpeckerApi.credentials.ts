import type {
	IAuthenticate,
	IAuthenticateRuleResponseCode,
	IAuthenticateRuleResponseSuccessBody,
	Icon,
	ICredentialTestRequest,
	ICredentialType,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';

import { trim } from '../nodes/Woodpecker/base/text';
import { textOf } from '../nodes/Woodpecker/base/values';
import { QUEUE_LENGTH } from '../nodes/Woodpecker/transport/pace';
import {
	isReadOnly,
	readOnlyAllows,
	refusedAsReadOnly,
} from '../nodes/Woodpecker/transport/readOnly';

// n8n would carry the key along to wherever a redirect points. The first switch is read by its
// current HTTP helper, the others by the older one behind the HTTP Request node.
const NO_REDIRECTS = {
	disableFollowRedirect: true,
	followRedirect: false,
	followAllRedirects: false,
};

function answer(status: number, message: string): IAuthenticateRuleResponseCode {
	return { type: 'responseCode', properties: { value: status, message } };
}

function body(key: string, value: string, message: string): IAuthenticateRuleResponseSuccessBody {
	return { type: 'responseSuccessBody', properties: { key, value, message } };
}

/** Any other address is given whole. n8n's older HTTP helper calls it `uri`. */
function pathBelow(baseUrl: string, request: IHttpRequestOptions & { uri?: string }): string {
	const [base, address] = [trim(baseUrl), `${request.baseURL ?? ''}${request.url ?? request.uri}`]
		.map((text) => (URL.canParse(text) ? new URL(text) : undefined))
		.map((url) => url && `${url.origin}${url.pathname}`.replace(/\/+$/, ''));
	return base && address?.startsWith(base) ? address.slice(base.length) : (address ?? '');
}

const CHECK_BASE_URL = "'Base URL' should be https://api.woodpecker.co/rest, with the /rest.";

export class WoodpeckerApi implements ICredentialType {
	name = 'woodpeckerApi';

	displayName = 'Woodpecker API';

	icon: Icon = {
		light: 'file:../nodes/Woodpecker/woodpecker.svg',
		dark: 'file:../nodes/Woodpecker/woodpecker.dark.svg',
	};

	documentationUrl = 'https://developers.woodpecker.co/docs/getting-started/authentication';

	properties: INodeProperties[] = [
		{
			displayName: 'API Key',
			name: 'apiKey',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			hint: "Create one in Woodpecker.co under Marketplace > Integrations > API keys. To manage guests and clients, do that in your agency's main account.",
		},
		{
			displayName: 'Read Only',
			name: 'readOnly',
			type: 'boolean',
			default: false,
			description: 'Whether to refuse every change before it is sent',
			hint: 'When on, lists, dry runs and reports work, and nothing can be changed or mailed with this credential',
		},
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			required: true,
			default: 'https://api.woodpecker.co/rest',
			hint: 'Leave this as it is, unless you reach Woodpecker through a proxy',
		},
		{
			displayName: 'Requests at Once',
			name: 'requestsAtOnce',
			type: 'number',
			typeOptions: { minValue: 1, maxValue: QUEUE_LENGTH, numberPrecision: 0 },
			default: QUEUE_LENGTH,
			hint: 'Leave this at 6, the most, to go as fast as Woodpecker allows. A lower number is a hard limit, which leaves room for other tools that use the account.',
		},
	];

	// This binds the HTTP Request node too.
	authenticate: IAuthenticate = ({ apiKey, baseUrl, readOnly }, request) => {
		const method = (request.method ?? 'GET').toUpperCase();
		if (isReadOnly(readOnly) && !readOnlyAllows(method, pathBelow(textOf(baseUrl), request)))
			return Promise.reject(refusedAsReadOnly());
		const headers = { ...request.headers, 'x-api-key': trim(textOf(apiKey)) };
		return Promise.resolve({ ...request, ...NO_REDIRECTS, headers });
	};

	test: ICredentialTestRequest = {
		request: {
			method: 'GET',
			baseURL: '={{ $credentials.baseUrl.trim().replace(/[/]+$/, "") }}',
			url: '/v1/me',
		},
		rules: [
			answer(401, 'Woodpecker did not accept the API key. Copy it from Woodpecker again.'),
			answer(403, "The account needs an active plan and the 'API Key and Integrations' add-on."),
			answer(409, 'Woodpecker is busy with other requests for this account. Try again.'),
			answer(404, `Woodpecker's API is not at this address. ${CHECK_BASE_URL}`),
			...[301, 302, 303, 307, 308].map((status) =>
				answer(status, `This address redirects. ${CHECK_BASE_URL}`),
			),
			body(
				'status.status',
				'ERROR',
				`Woodpecker refused the test. Check the API key. ${CHECK_BASE_URL}`,
			),
			// A rule can only compare one value, and this is the one that all text has in common.
			body(
				'constructor.name',
				'String',
				`A web page answered instead of Woodpecker's API. ${CHECK_BASE_URL}`,
			),
			// n8n applies both kinds of rule, though its type allows only one at a time.
		] as ICredentialTestRequest['rules'],
	};
}
