import type {
	DisplayCondition,
	IDisplayOptions,
	INodeProperties,
	INodePropertyMode,
} from 'n8n-workflow';

// No mode has a pattern to validate against: the editor would refuse "1234.0", which the node takes.
export function locatorMode(
	name: string,
	displayName: string,
	example?: string,
): INodePropertyMode {
	const type = name === 'list' ? 'list' : 'string';
	return { displayName, name, type, ...(example && { placeholder: `e.g. ${example}` }) };
}

function fromList(searchListMethod: string): INodePropertyMode {
	return {
		...locatorMode('list', 'From List'),
		typeOptions: { searchListMethod, searchable: true },
	};
}

const byId = locatorMode('id', 'By ID', '1234');
const byEmail = locatorMode('email', 'By Email', 'name@example.com');
export const byName = locatorMode('name', 'By Name', 'Example Name');

/** A locator that starts From List, and can also be given by ID or in one more way. */
export function listLocator(
	name: string,
	label: string,
	search: string,
	...more: INodePropertyMode[]
): INodeProperties {
	return {
		displayName: label,
		name,
		type: 'resourceLocator',
		default: { mode: 'list', value: '' },
		modes: [fromList(search), byId, ...more],
	};
}

export const companyLocator: INodeProperties = {
	...listLocator('companyId', 'Client', 'searchCompanies', byName),
	required: true,
	description: "One of your agency's clients",
};

const MAPPED = [{ _cnd: { regex: '^=' } }];
const NOT_MAPPED = [{ _cnd: { regex: '^(?!=)' } }, { _cnd: { gte: 0 } }];
// A company that is not on the form has no value for a condition to meet.
const WITHOUT: Record<string, IDisplayOptions['hide']> = {
	companyId: { '/account': ['own', 'agency', 'allClients', 'fromInput'] },
	targetCompanyId: { '/targetAccount': ['own'] },
};

/**
 * Declares a locator whose list depends on other locators. The editor empties such a locator,
 * whatever its mode, when the resolved value of what it depends on changes. So only twins for the
 * list mode depend on anything. Where a parent is mapped, input data changes its value, and the twin
 * depends only on the names of picked entries.
 */
export function dependingOn(parents: string[], locator: INodeProperties): INodeProperties[] {
	const modePath = `${locator.name}.mode`;
	const placeholder: INodeProperties = {
		displayName: 'Mode',
		name: modePath,
		type: 'hidden',
		default: '',
	};
	// One twin for each parent that may be the first mapped one, and a last one for none.
	const fromList = [...parents, undefined].map((mapped, index): INodeProperties => {
		const fixed = parents.slice(0, index);
		const loadOptionsDependsOn = parents.map(
			(parent) => `${parent}.${fixed.includes(parent) ? 'value' : 'cachedResultName'}`,
		);
		const hide = {
			...Object.fromEntries(fixed.map((parent) => [`/${parent}`, MAPPED])),
			...(mapped && { [`/${mapped}`]: NOT_MAPPED, ...WITHOUT[mapped] }),
		};
		return {
			...locator,
			typeOptions: { loadOptionsDependsOn },
			displayOptions: { show: { [modePath]: ['list'] }, hide },
		};
	});
	return [
		// Never in use. n8n 1.x refuses a condition on a name that no field has.
		{ ...placeholder, displayOptions: { hide: { '@version': [{ _cnd: { gte: 0 } }] } } },
		{ ...locator, displayOptions: { show: { [modePath]: [{ _cnd: { not: 'list' } }] } } },
		...fromList,
	];
}

export function guestLocator(): INodeProperties[] {
	const guest = {
		...listLocator('guestId', 'Guest', 'searchGuests', byEmail),
		description: 'A guest of the chosen client',
	};
	const twins = dependingOn(['companyId'], { ...guest, required: true });
	// A fresh node marks only the fields inside a list red, so Guest is not required before Company.
	const last = twins[twins.length - 1];
	const hiddenFor = (company: DisplayCondition): IDisplayOptions => ({
		...last.displayOptions,
		hide: { '/companyId': [company] },
	});
	return [
		...twins.slice(0, -1),
		{ ...last, displayOptions: hiddenFor({ _cnd: { regex: '^(=|$)' } }) },
		{
			...guest,
			typeOptions: last.typeOptions,
			displayOptions: hiddenFor({ _cnd: { exists: true } }),
		},
	];
}

export function mailboxLocatorWith(search: string): INodeProperties {
	return listLocator('mailboxId', 'Mailbox', search, byEmail);
}

export const mailboxLocator = mailboxLocatorWith('searchMailboxes');
export const requiredMailbox = dependingOn(['companyId'], { ...mailboxLocator, required: true });

const campaign = listLocator('campaignId', 'Campaign', 'searchCampaigns', byName);

export const campaignFilter = dependingOn(['companyId'], campaign);
export const requiredCampaign = dependingOn(['companyId'], { ...campaign, required: true });
export const triggerCampaignFilter = dependingOn(['companyId'], {
	...campaign,
	// A name would cost a request for every delivery.
	modes: [fromList('searchCampaigns'), byId],
	description: 'Events of other campaigns, or of none, are dropped',
});

export const prospectLocator: INodeProperties = {
	displayName: 'Prospect',
	name: 'prospectId',
	type: 'resourceLocator',
	default: { mode: 'email', value: '' },
	required: true,
	modes: [byEmail, byId],
};

/** Several mailboxes. Unlike a locator, the editor only reloads its list when the account changes. */
export const mailboxesField: INodeProperties = {
	displayName: 'Mailbox Names or IDs',
	name: 'mailboxIds',
	type: 'multiOptions',
	default: [],
	allowArbitraryValues: true,
	typeOptions: {
		loadOptionsMethod: 'getMailboxes',
		loadOptionsDependsOn: ['account', 'companyId.value'],
	},
	description:
		'Choose from the list, or specify IDs using an <a href="https://docs.n8n.io/code/expressions/">expression</a>',
	hint: 'You can also drag in a column that holds the email addresses of the mailboxes',
};
