export interface Reply {
	status: number;
	body?: unknown;
	headers?: Record<string, string>;
}

const TITLES = {
	400: 'Bad request',
	401: 'Unauthorized',
	403: 'Forbidden',
	404: 'Not Found',
	429: 'Too Many Requests',
	500: 'Internal server error',
};

export const ok = (body?: unknown, status = 200): Reply => ({ status, body });

export function v2Error(status: number, detail: string): Reply {
	const timestamp = new Date().toISOString().slice(0, 19).replace('T', ' ');
	return { status, body: { title: TITLES[status] ?? 'Error', status, detail, timestamp } };
}

export function v1Error(status: number, code: string, msg: string): Reply {
	return { status, body: { status: { status: 'ERROR', code, msg } } };
}

export const notFound = () => v2Error(404, 'Requested resource does not exist');

export function v1List(rows: unknown[], behaviour, message = 'Nothing matches.'): Reply {
	if (rows.length) return ok(rows);
	if (behaviour.nothingFound === 404) return v1Error(404, 'E_RECORD_NOT_FOUND', 'Nothing matches.');
	return behaviour.nothingFound === 204 ? ok(undefined, 204) : ok({ message });
}

/** The rows of one page, counted from 0, as the `pastLastPage` switch has it. */
export function pageOf<Row>(rows: Row[], index: number, size: number, behaviour) {
	const last = Math.max(Math.ceil(rows.length / size) - 1, 0);
	const page = behaviour.pastLastPage === 'repeat' ? Math.min(index, last) : index;
	return rows.slice(page * size, (page + 1) * size);
}

export function envelope(rows: unknown[], { query, behaviour }, size = 50): Reply {
	const page = Number(query.page ?? 1);
	const pagination_data = {
		total_elements: rows.length,
		total_pages: Math.ceil(rows.length / size),
		current_page_number: page,
		page_size: size,
	};
	const content = pageOf(rows, page - 1, size, behaviour);
	return ok(behaviour.pageTotals ? { content, pagination_data } : { content });
}
