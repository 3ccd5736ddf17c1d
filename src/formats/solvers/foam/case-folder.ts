/** Finds the way round a case from whichever of its files or folders was named. */
import { posix } from 'node:path';
import { gunzip, isGzip } from '../../gzip';
import { type Folder, Source } from '../../source';
import { holdsFields, isBackupName, isTimeName } from './case-names';
import { type FoamFile, openFoamFile } from './dictionary';

/** The input may be as deep as CASE/constant/REGION/polyMesh. */
const MOST_LEVELS_UP = 3;

/** Paths start at the input's folder. */
export class CaseFolder {
  constructor(
    private readonly input: Source,
    private readonly folder: Folder,
  ) {}

  /** The path as the user would write it, for messages. */
  nameOf(path: string): string {
    const { name } = this.input;
    return posix.join(this.folder.isInput ? name : name.replace(/[^\\/]*$/, ''), path);
  }

  list(path: string): string[] {
    return this.folder.list(path) ?? [];
  }

  /** A file may be there under its name with ".gz" added. */
  has(folder: string, name: string): boolean {
    return this.list(folder).some((entry) => entry === name || entry === `${name}.gz`);
  }

  open(path: string): FoamFile | undefined {
    for (const stored of [path, `${path}.gz`]) {
      const bytes = this.folder.read(stored);
      if (!bytes) continue;
      const source = new Source(this.nameOf(stored), bytes, this.input.arena);
      return openFoamFile(isGzip(bytes) ? gunzip(source) : source);
    }
    return undefined;
  }

  /** The time folders, earliest first. */
  times(root: string): string[] {
    const names = this.list(root).filter((name) => isTimeName(name) && this.folder.list(`${root}/${name}`));
    return names.sort((a, b) => Number(a) - Number(b));
  }

  /** The names in a time folder that may be fields, without ".gz". */
  fieldNames(path: string): string[] {
    const names = new Set(this.list(path).flatMap((name) => (isBackupName(name) ? [] : name.replace(/\.gz$/, ''))));
    return [...names].filter((name) => !(name.endsWith('.orig') && names.has(name.slice(0, -'.orig'.length))));
  }

  /** What the input's place in its case asks for. */
  locate(): Selection {
    if (this.list('.').includes('constant')) return { root: '.', region: regionOfMarker(this.input.name) };
    const trail = this.folder.trail ?? [];
    for (let up = 1; up <= Math.min(MOST_LEVELS_UP, trail.length); up++) {
      const selection = this.selectionBy(trail.slice(-up));
      if (selection) return selection;
    }
    return { root: '.' };
  }

  /** Undefined unless these folders lead from a case to the input. */
  private selectionBy([first, ...below]: string[]): Selection | undefined {
    const root = `..${'/..'.repeat(below.length)}`;
    const time = holdsFields(first) ? first : undefined;
    if (!(time || first === 'constant' || first === 'system') || !this.list(root).includes('constant'))
      return undefined;
    if (below.at(-1) === 'polyMesh') return { root, time, region: below.slice(0, -1).join('/'), namesMesh: true };
    const inRegion = below.length > 0 && this.list(`${root}/constant/${below[0]}`).includes('polyMesh');
    return { root, time, region: inRegion ? below[0] : undefined };
  }
}

export interface Selection {
  /** The case's folder. */
  root: string;
  /** Empty for the mesh that is in no region. */
  region?: string;
  time?: string;
  /** The input is a polyMesh folder, or in one. */
  namesMesh?: boolean;
}

/** paraFoam names a region's marker CASE{REGION}.foam. */
function regionOfMarker(name: string): string | undefined {
  return /\{(\w[^{}\\/]*)\}\.(open)?foam$/i.exec(name)?.[1];
}
