/** An OpenFOAM case: its mesh, with the fields of one time. Pieces and regions are joined. */
import { type CellMesh, NO_CELL } from '../../../geometry/cells/cell-mesh';
import { joinPieces } from '../../../geometry/cells/join-pieces';
import { emptyMesh } from '../../../geometry/mesh/surface-mesh';
import { counted, Refusal, type Warning } from '../../../geometry/runtime/problems';
import type { MeshContent, Reader } from '../../format';
import { splitName } from '../../names';
import type { Source } from '../../source';
import { listed } from '../listed';
import { CaseFolder, type Selection } from './case-folder';
import { isCollatedName, isProcessorName } from './case-names';
import type { FoamFile } from './dictionary';
import { fieldClassOf, readField } from './fields';
import { readPolyMesh } from './poly-mesh';

const HEADER = /^\s*FoamFile\s*(\/\/.*\s*)?\{/im;
/** These go with the faces: an earlier mesh's do not fit. */
const OPTIONAL_FILES = ['cellZones', 'faceZones'];

class CaseReader {
  private readonly warnings = new Map<string, Warning>();
  private readonly dropped = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly folder: CaseFolder,
  ) {}

  read(): MeshContent {
    const cells = this.readCase(this.folder.locate());
    return { mesh: emptyMesh(), cells, parts: [], warnings: [...this.warnings.values()], dropped: [...this.dropped] };
  }

  meshAt({ root, region = '', time }: Selection): CellMesh | undefined {
    const paths = this.meshFolders(root, region, time);
    return paths.some((path) => this.folder.has(path, 'faces')) ? this.readMeshIn(paths) : undefined;
  }

  private readCase(selection: Selection): CellMesh {
    const { folder } = this;
    const { root } = selection;
    const processors = folder.list(root).filter(isProcessorName);
    const pieces = processors.sort((a, b) => a.length - b.length).map((name) => `${root}/${name}`);
    for (const roots of [[root], pieces]) {
      const regions = roots.length > 0 ? this.regionsOf(roots[0], selection) : [];
      if (regions.length === 0) continue;
      const time = selection.time ?? this.latestTime(roots[0], regions[0], selection);
      if (roots !== pieces && selection.time === undefined) this.warnOfLaterPieces(pieces, time);
      if (regions.length === 1) return this.readRegion(roots, regions[0], time);
      this.warn(
        'regions-joined',
        `Read the regions ${listed(regions)} as one mesh. A field is NaN where a region lacks it.`,
      );
      return joinPieces(regions.map((region) => withGroup(this.readRegion(roots, region, time), region)));
    }
    // A polyMesh folder that was copied out of its case.
    const loose = ['.', 'polyMesh'].find((path) => folder.has(path, 'faces'));
    if (loose) return this.readMeshIn([loose]);
    return this.refuseWithoutMesh(root);
  }

  private refuseWithoutMesh(root: string): never {
    if (this.folder.list(root).some(isCollatedName)) {
      const reason = 'The case is decomposed into collated files, which cannot be read.';
      this.source.refuse({
        code: 'decomposed-case',
        reason,
        remedy: 'Run reconstructParMesh and reconstructPar first.',
      });
    }
    this.source.refuse({
      code: 'missing-file',
      reason: `There is no OpenFOAM mesh in ${this.folder.nameOf(`${root}/constant/polyMesh`)}.`,
      remedy: 'Run blockMesh or another mesher first. A .foam file belongs in the folder of its case.',
    });
  }

  /** The folders that may hold the mesh of a time, the latest first. */
  private meshFolders(root: string, region: string, time?: string): string[] {
    const times = this.folder.times(root).filter((name) => time !== undefined && Number(name) <= Number(time));
    return [...times.reverse(), 'constant'].map((instance) => `${root}/${instance}/${region}/polyMesh`);
  }

  /** The mesh that is in no region has the name "". Where there is one, the regions were split from it. */
  private regionsOf(root: string, { region }: Selection): string[] {
    const { folder } = this;
    const hasMesh = (name: string): boolean =>
      this.meshFolders(root, name, 'Infinity').some((path) =>
        ['faces', 'points', 'owner'].some((file) => folder.has(path, file)),
      );
    if (region !== undefined) return [region].filter(hasMesh);
    const regions = folder
      .list(`${root}/constant`)
      .filter((name) => folder.has(`${root}/constant/${name}/polyMesh`, 'faces'));
    if (!hasMesh('')) return regions;
    if (regions.length > 0)
      this.warn(
        'regions-skipped',
        `Read the main mesh. To read one of the regions ${listed(regions)}, open its polyMesh folder.`,
      );
    return [''];
  }

  /** If constant/polyMesh itself was named, the last time before another mesh takes over. */
  private latestTime(root: string, region: string, { namesMesh }: Selection): string | undefined {
    const all = this.folder.times(root);
    const moved = namesMesh
      ? all.findIndex((time) => this.folder.has(`${root}/${time}/${region}/polyMesh`, 'points'))
      : -1;
    const time = (moved < 0 ? all : all.slice(0, moved)).at(-1);
    if (time !== undefined && all.length > 1)
      this.warn(
        'time-chosen',
        `Read time ${time}, the latest${moved < 0 ? '' : ' on this mesh'}. For another, open a file in its folder.`,
      );
    return time;
  }

  private warnOfLaterPieces([first]: string[], time: string | undefined): void {
    const later = first && this.folder.times(first).at(-1);
    if (!later || Number(later) <= Number(time ?? 0)) return;
    this.warn('not-reconstructed', `The processor folders go on to time ${later}. Run reconstructPar to read that.`);
  }

  private readRegion(roots: string[], region: string, time: string | undefined): CellMesh {
    const pieces = roots.map((root) => {
      const cells = this.readMeshIn(this.meshFolders(root, region, time));
      if (time !== undefined) this.addFields(cells, `${root}/${time}/${region}`);
      return cells;
    });
    return pieces.length === 1 ? pieces[0] : this.withoutProcessorPatches(joinPieces(pieces));
  }

  private withoutProcessorPatches(cells: CellMesh): CellMesh {
    const walls = cells.faceGroups.filter(({ type }) => type === 'processor');
    const open = walls.reduce(
      (sum, { members }) => sum + members.filter((face) => cells.neighbour[face] === NO_CELL).length,
      0,
    );
    if (open > 0) {
      const message = `Between the processors' pieces, ${counted(open, 'face')} found no exact match, and so count as boundary. Run reconstructParMesh to join them.`;
      this.warn('pieces-not-joined', message);
    }
    return { ...cells, faceGroups: cells.faceGroups.filter(({ type }) => type !== 'processor') };
  }

  /** Each file comes from the first of `paths` that has it: a mesh that moves stores only its points anew. */
  private readMeshIn(paths: string[]): CellMesh {
    const { folder } = this;
    const withFaces = paths.findIndex((path) => folder.has(path, 'faces'));
    const optional = (name: string): FoamFile | undefined => {
      const home = (OPTIONAL_FILES.includes(name) ? paths.slice(0, withFaces + 1) : paths).find((path) =>
        folder.has(path, name),
      );
      return home === undefined ? undefined : folder.open(`${home}/${name}`);
    };
    const missing = (name: string): never =>
      this.source.refuse({
        code: 'missing-file',
        reason: `The mesh lacks the file ${folder.nameOf(`${paths.at(-1)}/${name}`)}.`,
        remedy: 'Copy the whole polyMesh folder, or make the mesh again.',
      });
    return readPolyMesh({ optional, required: (name) => optional(name) ?? missing(name) });
  }

  /** A field that cannot be read is no reason to withhold the mesh. */
  private addFields(cells: CellMesh, path: string): void {
    for (const name of this.folder.fieldNames(path)) {
      try {
        const file = this.folder.open(`${path}/${name}`);
        // A run that fills the disk leaves such files.
        if (file?.lexer.bytes.length === 0)
          this.warn('field-skipped', `Skipped the field "${name}". Its file is empty.`, name);
        const kind = file && fieldClassOf(file);
        if (!file || !kind) continue;
        if (kind.on === 'surface') this.dropped.add('face fields');
        else if (kind.on === 'vol') cells.cellFields.push(readField(file, kind, name, cells.cellCount));
        else cells.pointFields.push(readField(file, kind, name, cells.positions.length / 3));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.warn('field-skipped', `Skipped the field "${name}". ${error.message}`, name);
      }
    }
  }

  /** Once for each subject, however many pieces there are. */
  private warn(code: string, message: string, subject = ''): void {
    if (!this.warnings.has(code + subject)) this.warnings.set(code + subject, { code, message });
  }
}

function withGroup(cells: CellMesh, name: string): CellMesh {
  const members = new Uint32Array(cells.cellCount).map((_, cell) => cell);
  return { ...cells, cellGroups: [{ name, members }, ...cells.cellGroups] };
}

/** The mesh of one time and region, without fields. Undefined if there is none yet. */
export function meshOfCase(source: Source, folder: CaseFolder, selection: Selection): CellMesh | undefined {
  return new CaseReader(source, folder).meshAt(selection);
}

export const foamReader: Reader = {
  recognise({ name, head, folder }) {
    if (folder?.isInput || HEADER.test(head)) return 'certain';
    if (!['foam', 'openfoam'].includes(splitName(name).extension)) return 'no';
    // A marker's content means nothing, and it usually has none.
    return head.trim() === '' ? 'certain' : 'possible';
  },
  read(source) {
    if (source.folder) return new CaseReader(source, new CaseFolder(source, source.folder)).read();
    return source.refuse({
      code: 'missing-file',
      reason: 'An OpenFOAM case is a folder of files, and the others cannot be reached from here.',
      remedy: 'Open the case from a disk.',
    });
  },
};
