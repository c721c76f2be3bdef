/** The choices of the option Column Names, by their stored names. */
export const COLUMN_FIELDS = {
	email: 'Email',
	client: 'Client',
	permissions: 'Permissions',
	until: 'Until',
	start: 'Start',
	mailboxes: 'Mailboxes (a Checkbox)',
	name: 'Name',
	firstName: 'First Name',
	lastName: 'Last Name',
	clientId: 'Client ID',
	guestId: 'Guest ID',
};

export type ColumnField = keyof typeof COLUMN_FIELDS;
