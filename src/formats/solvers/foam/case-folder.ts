/** Finds the way round a case from whichever of its files or folders was named. */
import { posix } from 'node:path';
import { gunzip, isGzip } from '../../gzip';
import { type Folder, Source } from '../../source';
import { isBackupName, isTimeName } from './case-names';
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
    const trail = this.folder.trail ?? [];
    if (this.list('.').includes('constant')) return { root: '.', region: regionOfMarker(this.input.name) };
    for (let up = 1; up <= Math.min(MOST_LEVELS_UP, trail.length); up++) {
      const root = Array(up).fill('..').join('/');
      const [instance, ...below] = trail.slice(-up);
      const isInstance = instance === 'constant' || isTimeName(instance);
      const isMesh = below.at(-1) === 'polyMesh';
      const regions = isMesh ? below.slice(0, -1) : below;
      if (regions.length > 1 || !(isInstance || instance === 'system' || instance === '0.orig')) continue;
      if (!this.list(root).includes('constant')) continue;
      if (!isInstance) return { root };
      const region = isMesh || regions.length > 0 ? (regions[0] ?? '') : undefined;
      if (region && !isMesh && !this.list(`${root}/constant/${region}`).includes('polyMesh')) continue;
      return {
        root,
        region,
        time: instance === 'constant' ? undefined : instance,
        meshIn: isMesh ? instance : undefined,
      };
    }
    return { root: '.' };
  }
}

export interface Selection {
  /** The case's folder. */
  root: string;
  /** Empty for the mesh that is in no region. */
  region?: string;
  time?: string;
  /** The folder whose own polyMesh was named: "constant" or a time. */
  meshIn?: string;
}

/** paraFoam names a region's marker CASE{REGION}.foam. */
function regionOfMarker(name: string): string | undefined {
  return /\{(\w[^{}\\/]*)\}\.(open)?foam$/i.exec(name)?.[1];
}
