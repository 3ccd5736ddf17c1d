/** What VS Code loads as `extensionTestsPath`. */
exports.run = async () => (await import('./mocha.mjs')).runSuites('host');
