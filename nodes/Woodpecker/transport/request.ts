import type { IDataObject } from 'n8n-workflow';

export interface ApiRequest {
	method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
	path: string;
	query?: Record<string, string | number | boolean | undefined>;
	body?: IDataObject;
	/** In place of `body`, for one that is settled only when an attempt has its turn. */
	eachAttempt?: EachAttempt<IDataObject>;
	/** Whether sending it twice does no more than sending it once. */
	repeatable: boolean;
	/** Otherwise one that is not repeatable goes alone. What mails keeps to six, so as to meet no 429. */
	overlap?: 'paced' | 'upToSix';
	/** The client company that an agency's key acts as. */
	clientId?: number;
	/** Lets through an answer that looks like a failure, but that the caller can use. */
	accepts?: (response: ApiResponse) => boolean;
	/** What a status means at this endpoint, where the general advice would not help. */
	advice?: Record<number, Advice>;
	/** Text in the request that no error may repeat. */
	secret?: string;
}

/** Makes the attempt with a body, or gives undefined to hold the request back. */
export type EachAttempt<Body> = (
	attempt: (body: Body) => Promise<Attempt>,
) => Promise<Attempt | undefined>;

export type Advice = [message: string, cure: string];

export interface ApiResponse {
	status: number;
	headers: Record<string, unknown>;
	body: unknown;
	/** Whether an earlier attempt, whose answer was lost, may have made the change. */
	followsLostAnswer?: boolean;
}

/** An attempt that got no HTTP answer. */
export interface NoResponse {
	status?: undefined;
	reason: string;
	/** True when the request cannot have reached Woodpecker. */
	neverSent: boolean;
	hasTimedOut?: boolean;
}

export type Attempt = ApiResponse | NoResponse;

export function isWrite({ method }: Pick<ApiRequest, 'method'>): boolean {
	return method !== 'GET';
}

/** The client that a request acts as, or that its agency path names. */
export function clientOf({ clientId, path }: ApiRequest): number | undefined {
	return clientId ?? (Number(/^\/v2\/agency\/companies\/(\d+)/.exec(path)?.[1]) || undefined);
}
