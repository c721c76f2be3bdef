// Loads the large libraries once for each worker, where Jest would load them again for each mutant.
const requireOnce = process.getBuiltinModule('module').createRequire(__filename);
const { TestEnvironment } = requireOnce('jest-environment-node');

module.exports = class extends TestEnvironment {
	constructor(...args) {
		super(...args);
		this.global.requireOnce = requireOnce;
	}
};
