// A Stryker plugin. It leaves out the sentences that users read, but not single words such as statuses.
const isSentence = (text) => /\p{L}[,.:]? +\S|\S +\p{L}/u.test(text);

function shouldIgnore({ node }) {
	const text =
		node.type === 'StringLiteral'
			? node.value
			: node.quasis?.map(({ value }) => value.raw).join('%');
	return text && isSentence(text) ? 'A text' : undefined;
}

export const strykerPlugins = [{ kind: 'Ignore', name: 'texts', value: { shouldIgnore } }];
