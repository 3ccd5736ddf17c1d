/** Names that package.json also uses. */

/** A command is this, then its operation's name. */
export const COMMAND_PREFIX = 'exactMesh.';

export const VIEWER = 'exactMesh.viewer';

/** The same viewer for CSV files. Few of them hold points, so it opens only when asked for. */
export const TABLE_VIEWER = 'exactMesh.tableViewer';

export const RESULT_PANEL = 'exactMesh.result';

export const JOB_FILES = { pattern: '**/*.mesh.json' };

/** For the links in the Problems panel. It is in no menu. */
export const SHOW_DEFECT = `${COMMAND_PREFIX}showDefect`;
