// The build replaces this file with a bundle, because a community package may have no dependencies.
export { SaxesParser } from 'saxes';
export { format, get_table, is_date } from 'ssf';
