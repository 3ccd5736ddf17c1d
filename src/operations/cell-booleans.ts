/** `union`, `intersect` and `subtract` when an input is a cell mesh. */
import { CONTACT_SIZE } from '../geometry/arrangement/find-contacts';
import { linkedSoupOf } from '../geometry/boolean/operands';
import { type CellBoolean, cellBoolean } from '../geometry/cell-boolean/cell-boolean';
import type { Combination, Operand, SurfaceOperand } from '../geometry/cell-boolean/plan';
import { boundarySurface } from '../geometry/cells/boundary-surface';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { leaksCancel } from '../geometry/mesh/leaks';
import { areaOf } from '../geometry/mesh/measures';
import { emptyMesh, type SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { isManifold } from '../geometry/mesh/topology';
import { describePoint, Refusal, type Warning } from '../geometry/runtime/problems';
import { sumOf } from '../geometry/runtime/sum';
import { cellBooleanLayers } from './cell-boolean-view';
import { type CellOutputReport, cellOutput, cellOutputRows } from './cell-output';
import { count, figure } from './figures';
import { materialNames } from './fractions-fields';
import { nearlyFlushWarning } from './input-notes';
import type { Input, OperationContext, Outcome, ReportRow } from './operation';
import { arrangedInputs, refusePointClouds, type SolidOptions } from './solid-input';
import type { SolidData, SolidReport } from './solid-output';

export interface CellBooleanRequest extends SolidOptions {
  combination: Combination;
  embed: boolean;
}

/** What is reported beside the figures of a solid, which are then those of the mesh's boundary. */
export interface CellBooleanReport extends CellOutputReport {
  /** Of the exact result, like `volume`. */
  cells: number;
  /** Cells of an input that no other input touches. They have the same faces and points as before. */
  untouchedCells: number;
  smallestCell: { cell: number; volume: number } | null;
  /** With `embed`: the area of the surfaces that became faces between cells. */
  embeddedArea?: number;
}

export interface CellBooleanData {
  cells: CellMesh;
}

export function runCellBoolean(
  inputs: Input[],
  request: CellBooleanRequest,
  context: OperationContext,
): Outcome<SolidReport & CellBooleanReport, SolidData & CellBooleanData> {
  const result = cellBoolean(operandsOf(inputs, request, context), request.combination, context);
  for (const warning of warningsOf(inputs, request, result)) context.warn(warning);
  const { cells, product, report: stored } = cellOutput(result, context, 'boundary');
  const { volumes } = result;
  const { mesh } = boundarySurface(cells);
  const smallest = volumes.reduce((best, volume, cell) => (volume < volumes[best] ? cell : best), 0);
  const report = {
    cells: volumes.length,
    volume: sumOf(volumes.length, (cell) => volumes[cell]),
    untouchedCells: result.untouchedCells,
    smallestCell: volumes.length > 0 ? { cell: smallest, volume: volumes[smallest] } : null,
    ...(request.embed && { embeddedArea: result.embeddedArea }),
    area: areaOf(mesh),
    triangles: mesh.triangles.length / 3,
    manifold: isManifold(mesh.triangles, mesh.positions.length / 3, context.arena),
    ...stored,
  };
  return {
    report,
    data: { cells, mesh, operands: new Uint32Array(0) },
    product,
    layers: () => cellBooleanLayers(inputs, materialNames(inputs), cells),
  };
}

export function describeCellBoolean(report: SolidReport & CellBooleanReport): ReportRow[] {
  const { cells, volume, untouchedCells, smallestCell, embeddedArea, area } = report;
  return [
    { label: 'Cells', value: cells === 0 ? '0 (the result is empty)' : count(cells), headline: true },
    { label: 'Volume', value: figure(volume) },
    { label: 'Untouched cells', value: count(untouchedCells) },
    ...(smallestCell
      ? [{ label: 'Smallest cell', value: `${figure(smallestCell.volume)} (cell ${smallestCell.cell})` }]
      : []),
    ...(embeddedArea === undefined ? [] : [{ label: 'Embedded area', value: figure(embeddedArea) }]),
    { label: 'Boundary area', value: figure(area) },
    ...cellOutputRows(report),
  ];
}

function isClosed(mesh: SurfaceMesh, { arena }: OperationContext): boolean {
  return arena.scope(() => {
    const { soup, leaks } = linkedSoupOf([mesh], arena);
    return leaksCancel(soup.positions, soup.triangles, leaks[0]);
  });
}

/** The solids are closed and checked as for any Boolean. An embedded surface is taken as it is, unless it is to be closed. */
function operandsOf(inputs: Input[], request: CellBooleanRequest, context: OperationContext): Operand[] {
  const { embed, closeHoles, combination } = request;
  const surfaces = inputs.map((input) => (input.cells ? { name: input.name, mesh: emptyMesh() } : input));
  refusePointClouds(surfaces);
  const names = materialNames(inputs);
  const asGiven = (input: Input, k: number): SurfaceOperand => ({
    ...namedParts(input, names[k], input.mesh),
    isClosed: isClosed(input.mesh, context),
    isEmbedded: true,
    touchesItself: true,
  });
  if (inputs.every(({ cells }) => cells) || (embed && !closeHoles))
    return inputs.map((input, k) => (input.cells ? { name: names[k], cells: input.cells } : asGiven(input, k)));
  return context.arena.scope(() => {
    const quiet = { ...context, progress() {} };
    const mayEmbed = combination !== 'intersect' && combination !== 'subtract';
    const { operands, search, arrangement } = withEmbedHint(mayEmbed, () => arrangedInputs(surfaces, request, quiet));
    const { soup } = arrangement;
    // One crossing that was missed would leave cells open, so a surface that was not searched here is searched with them.
    const touches = Uint8Array.from(inputs, ({ clean }) => +(!clean && (request.assumeClean || Boolean(soup.inBoth))));
    for (let at = 0; at < search.contacts.length; at += CONTACT_SIZE)
      if (soup.operands[search.contacts[at]] === soup.operands[search.contacts[at + 1]])
        touches[soup.operands[search.contacts[at]]] = 1;
    return inputs.map((input, k): Operand => {
      if (input.cells) return { name: names[k], cells: input.cells };
      const closed = operands.closings[k]?.mesh;
      const mesh = closed ? { positions: closed.positions.slice(), triangles: closed.triangles.slice() } : input.mesh;
      return {
        ...namedParts(input, names[k], mesh),
        isClosed: true,
        isEmbedded: embed,
        touchesItself: touches[k] === 1,
      };
    });
  });
}

function withEmbedHint<Result>(mayEmbed: boolean, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!mayEmbed || !(error instanceof Refusal) || error.details.code !== 'open-mesh') throw error;
    const remedy = `To make it faces within the mesh, use --embed. ${error.details.remedy}`;
    throw new Refusal({ ...error.details, remedy, retryWith: { label: 'Embed', options: { embed: true } } });
  }
}

/** Triangles in no part go by the file's name, and so do all of a surface that was mended. */
function namedParts(
  input: Input,
  name: string,
  mesh: SurfaceMesh,
): Pick<SurfaceOperand, 'name' | 'mesh' | 'partOf' | 'partNames'> {
  const parts = mesh === input.mesh && input.parts && input.parts.length > 1 ? input.parts : [];
  const partNames = [...new Set([name, ...parts.map((part) => part.name)])];
  const partOf = new Int32Array(mesh.triangles.length / 3);
  for (const { name: own, firstTriangle, triangleCount } of parts)
    partOf.fill(partNames.indexOf(own), firstTriangle, firstTriangle + triangleCount);
  return { name, mesh, partOf, partNames };
}

function warningsOf(inputs: Input[], { embed }: CellBooleanRequest, result: CellBoolean): Warning[] {
  const { nearlyFlush, selfOverlap, looseArea, embeddedArea, partialFields, unjoined } = result;
  const notes: [code: string, message: string | false | undefined][] = [
    [
      'cells-overlap',
      selfOverlap &&
        `Cells of one mesh overlap near ${describePoint(selfOverlap)}. Each is cut by itself, so their parts overlap too, and the volume counts them all.`,
    ],
    [
      'not-joined',
      unjoined &&
        `${unjoined.map((input) => inputs[input].name).join(' and ')} have no face in common, so they stay separate regions. Any gap counts, however small: if they are meant to touch, give them equal coordinates or a clear overlap.`,
    ],
    [
      'not-embedded',
      looseArea > 0 &&
        `An area of ${figure(looseArea)} is not embedded: there the surface does not divide its cell, even when it is continued beyond its rim. Refine the mesh, or extend the surface through it.`,
    ],
    [
      'nothing-embedded',
      embed &&
        embeddedArea + looseArea === 0 &&
        'No surface passes through the mesh, so nothing was embedded. Check the units and the placement.',
    ],
    [
      'partial-fields',
      partialFields.length > 0 &&
        `Not every input has ${partialFields.map((name) => `"${name}"`).join(', ')}. Where no parent has a field, its value is NaN.`,
    ],
  ];
  return [
    ...(nearlyFlush ? [nearlyFlushWarning(inputs, nearlyFlush.operands, nearlyFlush.near)] : []),
    ...notes.flatMap(([code, message]) => (message ? { code, message } : [])),
  ];
}
