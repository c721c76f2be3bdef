import { A, useSheet } from '../actions/guest/sheet';
import { withFiles } from '../support/engine';
import { LATEST, V1_3 } from '../support/scenario';

const { apply } = useSheet('updateGuestPermissions');
const CSV = `sep=,\nClient,Email,Permissions,Notes\n${A},guest7001@example.com,none,"a\nb"\n\n${A},nobody@example.com,none,`;

test.each([
	[LATEST, '[row 4]'],
	[V1_3, '[line 6]'],
])("%j numbers a CSV file's row as %s", async (version, label) =>
	expect(
		(await apply([withFiles({ data: CSV })], { inputMode: 'file' }, version)).error.message,
	).toContain(label),
);
