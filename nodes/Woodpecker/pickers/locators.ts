import type { INodeProperties, INodePropertyMode } from 'n8n-workflow';

// No mode has a pattern to validate against: the editor would refuse "1234.0", which the node takes.
function mode(name: string, displayName: string, example?: string): INodePropertyMode {
	const type = name === 'list' ? 'list' : 'string';
	return { displayName, name, type, ...(example && { placeholder: `e.g. ${example}` }) };
}

function fromList(searchListMethod: string): INodePropertyMode {
	return { ...mode('list', 'From List'), typeOptions: { searchListMethod, searchable: true } };
}

const byId = mode('id', 'ID', '1234');
const byEmail = mode('email', 'Email', 'name@example.com');
const byName = mode('name', 'Name', 'Example Name');

export const companyLocator: INodeProperties = {
	displayName: 'Company',
	name: 'companyId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	required: true,
	description: "One of your agency's clients",
	modes: [fromList('searchCompanies'), byId, byName],
};

export const guestLocator: INodeProperties = {
	displayName: 'Guest',
	name: 'guestId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	typeOptions: { loadOptionsDependsOn: ['companyId.value'] },
	description: 'A guest of the chosen company',
	modes: [fromList('searchGuests'), byId, byEmail],
};

export const campaignLocator: INodeProperties = {
	displayName: 'Campaign',
	name: 'campaignId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	typeOptions: { loadOptionsDependsOn: ['account', 'companyId.value'] },
	modes: [fromList('searchCampaigns'), byId, byName],
};

export const requiredCampaign: INodeProperties = { ...campaignLocator, required: true };

export const prospectLocator: INodeProperties = {
	displayName: 'Prospect',
	name: 'prospectId',
	type: 'resourceLocator',
	default: { mode: 'email', value: '' },
	required: true,
	modes: [byEmail, byId],
};
