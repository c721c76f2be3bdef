/** What Woodpecker's documentation leaves open. docs/maintainers/assumptions.md says what each one affects. */
export const defaultBehaviour = () => ({
	/** The answer to an ID that is not one of the company's guests. */
	unknownGuest: 400 as 200 | 400 | 404,
	unknownCompany: 404 as 200 | 400 | 403 | 404,
	/** Whether the update takes the ID that the users list gives. */
	takesUserId: true,
	/** Whether an ID that is not the users list's means the next guest. */
	takesNextGuest: false,
	ignoresEmptyList: false,
	/** Whether guests who are left out of an update lose their permissions. */
	clearsOthers: false,
	/** How many reads of the users list still show what was held before an update. */
	staleReads: 0,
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
	nothingFound: 'message' as 'message' | 204 | 404,
	allProspectsRefused: 200 as 200 | 400,
	/** Whether a result row's unused keys are null instead of absent. */
	nullsInResults: false,
	/** The code with which a prospect who is not active is refused. Without one, they are enrolled. */
	inactiveCode: 'E_INV_STATUS' as string | undefined,
	repeatsTags: false,
	emailSearchIgnoresCase: true,
	/** Whether an update in a campaign with the status PAUSED pauses. */
	pausesOnUpdate: true,
	/** Whether adding a paused prospect to their campaign again makes them active. */
	addingUnpauses: false,
	campaignIdInRows: true,
	filtersByCampaignStatus: true,
	statisticsAsReported: true,
	reconnectFlag: true,
	/** The answer to removing agency-wide emails, which 'ignores' accepts without doing it. */
	removingAgencyEmails: 'removes' as 'removes' | 'ignores' | 404,
	/** Whether the account blacklist answers as the older edition of its documentation says. */
	olderBlacklist: false,
	setsInterest: true,
	/** The answer to an edit whose success is undocumented. */
	editReply: { status: 200 } as { status: number; body?: unknown },
	/** Whether Bounce Shield can be set only while the campaign is editable. */
	shieldNeedsEditable: false,
	createdStatus: 201 as 200 | 201,
	/** Whether the inbox gives `content` and `pagination`, and its messages an `id`. */
	inboxAsReported: true,
	outOfCampaignValue: 'YES',
	pollsUntilReady: 2,
	reportDaysBack: 29,
	noTasks: [] as unknown,
	urlsPerEvent: 3,
	unsubscribingAbsentPair: 200 as 200 | 400,
	retryAfter: undefined as string | undefined,
	pastLastPage: 'empty' as 'empty' | 'repeat',
	pageTotals: true,
});
