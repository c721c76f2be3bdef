// What the upload and the undo share, from the dry run 'Preview' on.
import { confirmed, previewed } from '../code/forms';
import { all, code, first } from './code';
import { GOES_ON, valueOf, woodpecker } from './nodes';
import { closingPageOf, confirm } from './pages';
import { itemOf, planTable, readTables, rowsRead, save, savedBy } from './tables';
import type { Step } from './workflow';

export function confirmAndApply(form: string, takenBack?: string): Step[] {
	const decidedBy = `${first(form)}['Your name']`;
	const summary = first('Apply changes');
	const apply = (name: string, source: string, more = {}): Step =>
		woodpecker(
			name,
			{
				resource: 'guest',
				operation: 'applyChanges',
				changes: valueOf(source, 'changes'),
				...more,
				options: { summary: true },
			},
			GOES_ON,
		);
	// The dry run of an undo knows neither the ends that come back, nor who is left out.
	const shown = takenBack ? 'Preview what is left' : 'Preview';
	return [
		...readTables(),
		planTable('Compare', 'compare', { ...rowsRead(), wanted: itemOf('Preview'), takenBack }),
		...(takenBack ? [apply(shown, 'Compare', { dryRun: true })] : []),
		code('The page', previewed, {
			summary: takenBack
				? `${first('Compare')}.can_apply ? ${first(shown)} : ${first('Preview')}`
				: first(shown),
			compared: first('Compare'),
		}),
		...confirm('The page'),
		...readTables(' again'),
		planTable('Still wanted', 'compare', { ...rowsRead(' again'), wanted: itemOf('Compare') }),
		apply('Apply changes', 'Still wanted'),
		planTable('Record', 'record', {
			...rowsRead(' again'),
			wanted: itemOf('Still wanted'),
			summary: itemOf('Apply changes'),
			decidedBy: `={{ ${decidedBy} }}`,
		}),
		...save('Record', { summary, decidedBy }),
		code('Outcome', confirmed, {
			compared: first('Compare'),
			checked: first('Still wanted'),
			summary,
			table: all('Read the table again'),
			saved: savedBy('Record'),
		}),
		closingPageOf('Outcome'),
	];
}
