/** Names that package.json also uses. */

/** A command is this, then its operation's name. */
export const COMMAND_PREFIX = 'exactMesh.';

export const VIEWER = 'exactMesh.viewer';

export const RESULT_PANEL = 'exactMesh.result';
