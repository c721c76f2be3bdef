// Makes a Code node's JavaScript of one function and the declarations that it uses.
// A bundler would drop the comments and rename what clashes, and users read this code.
import { readdirSync } from 'node:fs';
import { createRequire, stripTypeScriptTypes } from 'node:module';
import { join } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';

import type { Node } from './workflow';

const FOLDER = join(__dirname, '../code');
const GIVEN_BY_N8N = ['DateTime', 'Duration', 'Interval'];

const files = readdirSync(FOLDER).map((file) => join(FOLDER, file));
const program = ts.createProgram(files, { noLib: true, noResolve: true, types: [] });
const checker = program.getTypeChecker();

/** The top-level statement that declares this value, in whichever file of the folder. */
function statementOf(symbol: ts.Symbol): ts.Node | undefined {
	const isImported = symbol.flags & ts.SymbolFlags.Alias;
	const target = isImported ? checker.getAliasedSymbol(symbol) : symbol;
	if (target.name !== symbol.name && !GIVEN_BY_N8N.includes(symbol.name))
		throw new Error(`A Code node can import ${symbol.name} only from ${FOLDER}, and by that name.`);
	return ts.findAncestor(target.valueDeclaration, ({ parent }) => ts.isSourceFile(parent));
}

/** This statement, after all that it needs. */
function withHelpers(statement: ts.Node, seen = new Set<ts.Node>()): ts.Node[] {
	if (seen.has(statement)) return [];
	seen.add(statement);
	const helpers: ts.Node[] = [];
	function visit(node: ts.Node): void {
		if (ts.isTypeNode(node)) return;
		const symbol = ts.isShorthandPropertyAssignment(node)
			? checker.getShorthandAssignmentValueSymbol(node)
			: ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
		const helper = symbol && !(symbol.flags & ts.SymbolFlags.ClassMember) && statementOf(symbol);
		if (helper) helpers.push(...withHelpers(helper, seen));
		ts.forEachChild(node, visit);
	}
	visit(statement);
	return [...helpers, statement];
}

function declarationOf(run: { name: string }): ts.Node {
	const load = createRequire(__filename);
	const file = files.find((one) => (load(one) as Record<string, unknown>)[run.name] === run);
	if (!file) throw new Error(`No file in ${FOLDER} exports the function ${run.name}.`);
	const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
	return statementOf(checker.tryGetMemberInModuleExports(run.name, module)!)!;
}

export async function jsCodeOf({ run, reads }: NonNullable<Node['call']>): Promise<string> {
	const statements = withHelpers(declarationOf(run));
	const names = statements.filter(ts.isFunctionDeclaration).map(({ name }) => name?.text);
	const twice = names.find((name, index) => names.indexOf(name) < index);
	if (twice) throw new Error(`${run.name} uses two functions that are named ${twice}.`);
	const declarations = statements.map((statement) =>
		statement.getFullText().replace(/^export /m, ''),
	);
	const given = Object.entries(reads).map(([name, read]) => `${name}: ${read},`);
	const source = `${stripTypeScriptTypes(declarations.join('\n'))}

		const output = ${run.name}({\n${given.join('\n')}\n});
		return [output].flat().map((json) => ({ json }));`;
	return await format(source, { parser: 'babel', singleQuote: true, printWidth: 100 });
}
