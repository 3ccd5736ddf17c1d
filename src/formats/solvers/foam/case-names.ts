/** What the names in a case's folder stand for. Importing this pulls in no reader. */

export function isTimeName(name: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(name);
}

/** One piece of a decomposed case. */
export function isProcessorName(name: string): boolean {
  return /^processor\d+$/.test(name);
}

/** All pieces of a decomposed case in one set of files. */
export function isCollatedName(name: string): boolean {
  return /^processors\d*(_\d+-\d+)?$/.test(name);
}

/** Copies that editors and OpenFOAM's own scripts leave, and hidden files. */
export function isBackupName(name: string): boolean {
  return /^\.|(~|\.(bak|old|save))(\.gz)?$/i.test(name);
}

/** A time, or the folder from which a case's scripts copy time 0. */
export function holdsFields(name: string): boolean {
  return isTimeName(name) || /^0\.ori?g$/.test(name);
}

export interface FieldPlace {
  /** The case's folder, from the field's. */
  root: string;
  time: string;
  /** Empty for the mesh that is in no region. */
  region: string;
  /** The file's own name, and the field's, which is without ".orig" and ".gz". */
  file: string;
  object: string;
}

/** Undefined unless the path ends as TIME/FILE or TIME/REGION/FILE. */
export function fieldPlaceOf(path: string): FieldPlace | undefined {
  const steps = path.split(/[\\/]+/).filter((step) => step !== '.');
  const [file, parent = '', grandparent = ''] = steps.reverse();
  const object = file?.replace(/(\.orig)?(\.gz)?$/, '');
  if (!object) return undefined;
  if (holdsFields(parent)) return { root: '..', time: parent, region: '', file, object };
  if (holdsFields(grandparent) && parent !== '..')
    return { root: '../..', time: grandparent, region: parent, file, object };
  return undefined;
}
