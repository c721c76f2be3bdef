/** What Woodpecker's documentation leaves open. docs/assumptions.md says what each one affects. */
export const defaultBehaviour = () => ({
	/** The answer to an ID that is not one of the company's guests. */
	unknownGuest: 400 as 200 | 400 | 404,
	unknownCompany: 404 as 400 | 403 | 404,
	unknownPermission: 400 as 200 | 400,
	/** Whether a refused update still applies its valid guests. */
	appliesInPart: false,
	/** Whether an update adds to a guest's permissions instead of replacing them. */
	addsPermissions: false,
	mostGuestsPerRequest: Infinity,
	/** The answer to a client account's key on an agency endpoint. */
	clientKey: 403 as 401 | 403 | 404,
	/** Whether the users list shows people who have not accepted their invitation. */
	listsPendingInvitees: false,
	invitationReply: { status: 200 } as { status: number; body?: unknown },
	takenCompanyName: 400 as 400 | 409,
	/** Whether deliverability names its paging fields as its help article does. */
	deliverabilityCounts: true,
	/** How an empty v1 list is given. */
	nothingFound: 'message' as 'message' | 204,
	allProspectsRefused: 200 as 200 | 400,
	/** Whether a result row's unused keys are null instead of absent. */
	nullsInResults: false,
	emailSearchIgnoresCase: true,
	/** Whether the account blacklist answers as the older edition of its documentation says. */
	olderBlacklist: false,
	urlsPerEvent: 3,
	unsubscribingAbsentPair: 200 as 200 | 400,
	retryAfter: undefined as string | undefined,
	pastLastPage: 'empty' as 'empty' | 'repeat',
	pageTotals: true,
});
