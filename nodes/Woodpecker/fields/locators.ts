import type { INodeProperties, INodePropertyMode } from 'n8n-workflow';

// No mode has a pattern to validate against: the editor would refuse "1234.0", which the node takes.
function mode(name: string, displayName: string, example?: string): INodePropertyMode {
	const type = name === 'list' ? 'list' : 'string';
	return { displayName, name, type, ...(example && { placeholder: `e.g. ${example}` }) };
}

function fromList(searchListMethod: string): INodePropertyMode {
	return { ...mode('list', 'From List'), typeOptions: { searchListMethod, searchable: true } };
}

const byId = mode('id', 'By ID', '1234');
const byEmail = mode('email', 'By Email', 'name@example.com');
const byName = mode('name', 'By Name', 'Example Name');

export const companyLocator: INodeProperties = {
	displayName: 'Company',
	name: 'companyId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	required: true,
	description: "One of your agency's clients",
	modes: [fromList('searchCompanies'), byId, byName],
};

/**
 * Declares a locator whose list depends on other locators. The editor empties such a locator,
 * whatever its mode, when what it depends on changes. So only a twin for the list mode depends on
 * anything, and only on the names of picked entries, which input data cannot change.
 */
export function dependingOn(parents: string[], locator: INodeProperties): INodeProperties[] {
	const modePath = `${locator.name}.mode`;
	const loadOptionsDependsOn = parents.map((parent) => `${parent}.cachedResultName`);
	const placeholder: INodeProperties = {
		displayName: 'Mode',
		name: modePath,
		type: 'hidden',
		default: '',
	};
	return [
		// Never in use. n8n 1.x refuses a condition on a name that no field has.
		{ ...placeholder, displayOptions: { hide: { '@version': [{ _cnd: { gte: 0 } }] } } },
		{ ...locator, displayOptions: { show: { [modePath]: [{ _cnd: { not: 'list' } }] } } },
		{
			...locator,
			typeOptions: { loadOptionsDependsOn },
			displayOptions: { show: { [modePath]: ['list'] } },
		},
	];
}

export function guestLocator(required: boolean): INodeProperties[] {
	return dependingOn(['companyId'], {
		displayName: 'Guest',
		name: 'guestId',
		type: 'resourceLocator',
		default: { mode: 'list', value: '' },
		...(required && { required }),
		description: 'A guest of the chosen company',
		modes: [fromList('searchGuests'), byId, byEmail],
	});
}

const campaign: INodeProperties = {
	displayName: 'Campaign',
	name: 'campaignId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	modes: [fromList('searchCampaigns'), byId, byName],
};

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
