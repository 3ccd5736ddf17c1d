// VS Code can only require the module that it is to run.
exports.run = async () => (await import('./editor-host.mjs')).measureEditor();
