import { notFound, ok, pageOf, v2Error } from '../replies';

function routesFor(type: string, isAgencyWide: boolean) {
	const listOf = ({ state, account }) => (isAgencyWide ? state.agencyBlacklist : account.blacklist);

	function list(call) {
		const { query, behaviour } = call;
		const patterns = query[`${type.slice(0, -1)}_filter`]
			?.split(',')
			.map((text) => text.split('*').map(RegExp.escape).join('.*'));
		const filter = new RegExp(`^(?:${patterns?.join('|') ?? '.*'})$`);
		const all = listOf(call)[type].filter((entry) => filter.test(entry));
		const size = Math.min(Number(query.per_page ?? 100), 500);
		const total = behaviour.olderBlacklist
			? { pagination_data: { total_elements: all.length } }
			: { total: all.length };
		return ok({
			[type]: pageOf(all, Number(query.page ?? 0), size, behaviour),
			...(behaviour.pageTotals && total),
		});
	}

	const checked = (handle) => (call) =>
		call.body?.[type]?.length <= 500
			? handle(call, call.body[type])
			: v2Error(400, 'Give up to 500 entries');

	const add = checked((call, entries) => {
		// Entries that it dislikes are dropped in silence, as they are when removing.
		const valid = entries.filter((entry) => !entry.endsWith('.invalid'));
		const added = valid.filter((entry) => !listOf(call)[type].includes(entry));
		listOf(call)[type].push(...added);
		return isAgencyWide
			? ok(undefined, 201)
			: ok({ [type]: call.behaviour.olderBlacklist ? added : valid });
	});

	const remove = checked((call, entries) => {
		const { removingAgencyEmails } = call.behaviour;
		if (isAgencyWide && type === 'emails' && removingAgencyEmails !== 'removes') {
			return removingAgencyEmails === 404 ? notFound() : ok();
		}
		const before = listOf(call)[type];
		listOf(call)[type] = before.filter((entry) => !entries.includes(entry));
		const removed = before.filter((entry) => entries.includes(entry));
		return isAgencyWide || call.behaviour.olderBlacklist ? ok() : ok({ [type]: removed });
	});

	const path = `/v2${isAgencyWide ? '/agency' : ''}/blacklist/${type}`;

	return {
		[`GET ${path}`]: list,
		[`POST ${path}`]: add,
		[`DELETE ${path}`]: remove,
	};
}

export const blacklistRoutes = {
	...routesFor('emails', false),
	...routesFor('domains', false),
	...routesFor('emails', true),
	...routesFor('domains', true),
};
