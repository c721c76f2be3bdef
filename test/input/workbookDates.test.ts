import { A, AT_FIRST, useSheet } from '../actions/guest/sheet';
import { withFiles } from '../support/engine';
import { CONTINUE } from '../support/scenario';
import { workbook } from '../support/workbooks';

const { apply, holders } = useSheet('updateGuestPermissions');
const ROW = [A, 'guest7002@example.com', 'mailboxes'];
const HEADER = ['Client', 'Email', 'Permissions'];

async function errorOf(file) {
	const items = [withFiles({ data: await file })];
	return (await apply(items, { inputMode: 'file' }, CONTINUE)).rows[0].error;
}

describe('an Until', () => {
	test.each([
		[new Date('2026-01-01'), 'mmm-yy', /does not show a day.*"Jan-26"/],
		[new Date('2026-01-01'), '"End of" mmmm yyyy', /does not show a day/],
		[2026, 'yyyy-mm-dd', /too long ago.*1905-07-18/],
	])('%j in the format %s revokes nobody', async (value, numFmt, cause) => {
		const file = workbook(
			[
				[...HEADER, 'Until'],
				[...ROW, value],
			],
			(tab) => (tab.getCell('D2').numFmt = numFmt),
		);
		expect([await errorOf(file), holders()]).toEqual([expect.stringMatching(cause), AT_FIRST]);
	});
});

test('a header of two rows, with Expires merged above Date and Reason, is refused', async () => {
	const lines = [
		[...HEADER, 'Expires'],
		['', '', '', 'Date', 'Reason'],
		[...ROW, new Date('2026-01-31'), 'Gone'],
	];
	const file = workbook(lines, (tab) =>
		['A1:A2', 'B1:B2', 'C1:C2', 'D1:E1'].forEach((range) => tab.mergeCells(range)),
	);
	expect(await errorOf(file)).toMatch(/column of dates.*"Date" \("2026-01-31"\)/);
});
