// A list rather than a pattern, because "#SALE!" is a good tag.
const FORMULA_ERRORS = new Set(
	[
		'#N/A #REF! #ERROR! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #FIELD! #BLOCKED!',
		'#CONNECT! #BUSY! #UNKNOWN! #PYTHON! #GETTING_DATA',
		// As Excel writes them in German, French, Spanish, Italian, Portuguese, Dutch and Polish.
		'#NV #BEZUG! #WERT! #ZAHL! #VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¿NOMBRE? #¡DIV/0!',
		'#¡NUM! #RIF! #VALORE! #NOME? #VALOR! #N/B #VERW! #WAARDE! #NAAM? #DEEL/0! #N/D! #ADR! #ARG!',
		'#NAZWA? #DZIEL/0!',
		// Google Sheets, while a formula waits for its data.
		'Loading... Loading…',
	].flatMap((line) => line.split(' ')),
);
const LIBRE_OFFICE_ERROR = /^Err:5\d\d$/;

/** Google Sheets may add the reason in brackets. */
export function isFormulaError(text: string): boolean {
	return FORMULA_ERRORS.has(text.split(' (', 1)[0]) || LIBRE_OFFICE_ERROR.test(text);
}
