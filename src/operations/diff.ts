import type { Part } from '../formats/format';
import type { Arrangement } from '../geometry/arrangement/arrangement';
import { type Boundary, boundaryOf, nearestMesh } from '../geometry/boolean/boundary';
import { measure } from '../geometry/boolean/measure';
import { resultOf } from '../geometry/boolean/result';
import type { Rounding } from '../geometry/boolean/rounding';
import { inAll, inFirstOnly, inSecondOnly, type Rule } from '../geometry/boolean/rules';
import { type Region, regionsOf } from '../geometry/diff/regions';
import { joinedMeshes, type SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { counted, describePoint } from '../geometry/runtime/problems';
import { figure } from './figures';
import type { Layer } from './layers';
import type { Operation, OperationContext, ReportRow, Surface } from './operation';
import { rememberedArrangement, SOLID_OPTIONS, type SolidOptions } from './solid-input';
import { roundingRow, warnOfRounding } from './solid-output';

type Change = 'added' | 'removed';

export interface DiffOptions extends SolidOptions {
  part: 'both' | Change;
}

export interface DiffReport {
  /** In the new solid and not in the old. Null if a double cannot hold it, like each volume. */
  addedVolume: number | null;
  removedVolume: number | null;
  oldVolume: number | null;
  newVolume: number | null;
  commonVolume: number | null;
  /** Exactly the same solid, whatever the triangles. */
  same: boolean;
  /** Separate pieces. Those that touch are one. */
  addedRegions: number;
  removedRegions: number;
  /** The largest of both kinds, and those first. */
  regions: (Region & { change: Change })[];
  /** Of the meshes that were saved or returned; null if none was. */
  rounding: Rounding | null;
}

export type DiffData = Record<Change, SurfaceMesh>;

const CHANGES: Change[] = ['added', 'removed'];
const RULES: Record<Change, Rule> = { added: inSecondOnly, removed: inFirstOnly };
const MOST_REGIONS = 10;
const RANKS = ['Largest', 'Second largest', 'Third largest'];

/** A volume too small for a double adds nothing to one that is not. */
function sumOf(a: number, b: number): number {
  return (a || 0) + (b || 0) || a + b;
}

function reportOf(arrangement: Arrangement, context: OperationContext): DiffReport {
  const { arena } = context;
  const ofSolid = <Value>(rule: Rule, figures: (boundary: Boundary) => Value): Value =>
    arena.scope(() => figures(boundaryOf(arrangement, rule, arena)));
  const commonVolume = ofSolid(inAll(2), (boundary) => measure(boundary, context).volume);
  const [added, removed] = CHANGES.map((change) =>
    ofSolid(RULES[change], (boundary) => ({
      volume: measure(boundary, context).volume,
      regions: regionsOf(boundary, context).map((region) => ({ change, ...region })),
    })),
  );
  const regions = [...added.regions, ...removed.regions].sort((a, b) => (b.volume || 0) - (a.volume || 0));
  return {
    addedVolume: added.volume,
    removedVolume: removed.volume,
    oldVolume: sumOf(commonVolume, removed.volume),
    newVolume: sumOf(commonVolume, added.volume),
    commonVolume,
    same: regions.length === 0,
    addedRegions: added.regions.length,
    removedRegions: removed.regions.length,
    regions: regions.slice(0, MOST_REGIONS),
    rounding: null,
  };
}

/** A picture needs no valid rounding, which for slivers costs more than all the rest. */
function layersOf(arrangement: Arrangement, { arena }: OperationContext): Layer[] {
  const sketch = (rule: Rule): SurfaceMesh =>
    arena.scope(() => nearestMesh(boundaryOf(arrangement, rule, arena), arena).mesh);
  return [
    { kind: 'surface', name: 'Unchanged', role: 'input', mesh: sketch(inAll(2)) },
    { kind: 'surface', name: 'Added', role: 'result', tone: 'added', mesh: sketch(RULES.added) },
    { kind: 'surface', name: 'Removed', role: 'result', tone: 'removed', mesh: sketch(RULES.removed) },
  ];
}

/** Rounds each mesh when it is first asked for, and notes that in the report. */
function meshMaker(
  arrangement: Arrangement,
  report: DiffReport,
  context: OperationContext,
): (change: Change) => SurfaceMesh {
  const { arena, precision } = context;
  const made: Partial<DiffData> = {};
  const make = (change: Change): SurfaceMesh => {
    const result = arena.scope(() => resultOf(boundaryOf(arrangement, RULES[change], arena), { precision }, context));
    const { valid, maxShift } = report.rounding ?? result.rounding;
    report.rounding = { valid: valid && result.rounding.valid, maxShift: Math.max(maxShift, result.rounding.maxShift) };
    warnOfRounding(result, {
      ...context,
      warn: ({ code, message }) => context.warn({ code, message: `The ${change} part: ${message}` }),
    });
    return result.mesh;
  };
  return (change) => (made[change] ??= make(change));
}

function partsOf(changes: readonly Change[], meshOf: (change: Change) => SurfaceMesh): Part[] {
  let firstTriangle = 0;
  return changes.flatMap((name) => {
    const part = { name, firstTriangle, triangleCount: meshOf(name).triangles.length / 3 };
    firstTriangle += part.triangleCount;
    return part.triangleCount > 0 ? part : [];
  });
}

function productOf(part: DiffOptions['part'], meshOf: (change: Change) => SurfaceMesh): { kind: 'surface' } & Surface {
  return {
    kind: 'surface',
    get mesh() {
      return part === 'both' ? joinedMeshes(CHANGES.map(meshOf)) : meshOf(part);
    },
    get parts() {
      return part === 'both' ? partsOf(CHANGES, meshOf) : undefined;
    },
  };
}

function describeDiff(report: DiffReport): ReportRow[] {
  const { same, addedRegions, removedRegions, regions, rounding } = report;
  const changes = `${counted(addedRegions, 'region')} added, ${counted(removedRegions, 'region')} removed`;
  return [
    { label: 'Added volume', value: figure(report.addedVolume), headline: true },
    { label: 'Removed volume', value: figure(report.removedVolume), headline: true },
    { label: 'Changes', value: same ? 'none: exactly the same solid' : changes },
    ...regions.slice(0, RANKS.length).map(({ change, volume, near }, i) => ({
      label: RANKS[i],
      value: `${figure(volume)} ${change} near ${describePoint(near)}`,
    })),
    { label: 'Old volume', value: figure(report.oldVolume) },
    { label: 'New volume', value: figure(report.newVolume) },
    { label: 'Common volume', value: figure(report.commonVolume) },
    ...(rounding ? [roundingRow(rounding)] : []),
  ];
}

export const diff: Operation<DiffOptions, DiffReport, DiffData> = {
  name: 'diff',
  title: 'Diff',
  summary: 'The material that was added and removed between two versions of a solid.',
  examples: [
    'diff old.stl new.stl',
    'diff old.stl new.stl -o changes.3mf',
    'diff stock.obj part.obj --part removed -o chips.stl',
  ],
  inputs: { min: 2, max: 2, usage: 'OLD NEW' },
  options: {
    part: {
      kind: 'choice',
      choices: ['both', ...CHANGES],
      default: 'both',
      label: 'Part to save',
      help: 'What to save: the added material, the removed material, or both as two named parts.',
    },
    ...SOLID_OPTIONS,
  },
  saves: 'surface',
  cellMeshes: 'boundary',
  run(inputs, options, context) {
    const arrangement = rememberedArrangement(inputs, options, context);
    context.progress('Measuring', 0.68);
    const report = reportOf(arrangement, context);
    const meshOf = meshMaker(arrangement, report, context);
    return {
      report,
      data: {
        get added() {
          return meshOf('added');
        },
        get removed() {
          return meshOf('removed');
        },
      },
      product: productOf(options.part, meshOf),
      layers: () => layersOf(arrangement, context),
    };
  },
  describe: describeDiff,
};
