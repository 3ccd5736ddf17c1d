/** Puts the values of a field, or the groups, of one or more cell meshes on one scale of levels. */
import type { CellMesh, Field, Group } from '../geometry/cells/cell-mesh';
import { cellColours } from './scene-apart';
import { type Colouring, type DrawnCells, type Legend, NO_LEVEL, TOP_LEVEL } from './scene-volume-types';

export interface Levels {
  legend: Legend;
  /** For each mesh, a level for each cell, point or face. Null if it lacks the field. */
  ofMeshes: (Uint16Array | null)[];
}

/** Scaled by the largest component first, so that the squares neither overflow nor vanish. */
function magnitude(values: Float64Array, start: number, end: number): number {
  let largest = 0;
  for (let i = start; i < end; i++) largest = Math.max(largest, Math.abs(values[i]));
  if (largest === 0) return 0;
  let squares = 0;
  for (let i = start; i < end; i++) squares += (values[i] / largest) ** 2;
  return largest * Math.sqrt(squares);
}

function scalarsOf({ components, values }: Field, component: number | undefined): Float64Array {
  if (components === 1) return values;
  const scalars = new Float64Array(values.length / components);
  for (let i = 0, start = 0; i < scalars.length; i++, start += components) {
    scalars[i] = component === undefined ? magnitude(values, start, start + components) : values[start + component];
  }
  return scalars;
}

function rangeOf(lists: Float64Array[]): { least: number; greatest: number; notFinite: number } {
  let least = Infinity;
  let greatest = -Infinity;
  let notFinite = 0;
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) notFinite++;
      else {
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
    }
  }
  return { least, greatest, notFinite };
}

/** Values beyond an end take its level. If the ends are equal, their value takes the middle one. */
function levelsBetween(values: Float64Array, low: number, high: number): Uint16Array {
  const levels = new Uint16Array(values.length);
  // Halving would lose the smallest doubles, so it is done only where the span overflows.
  const factor = Number.isFinite(high - low) ? 1 : 0.5;
  const span = factor * high - factor * low;
  for (let i = 0; i < values.length; i++) {
    const offset = factor * values[i] - factor * low;
    const share = span === 0 && offset === 0 ? 0.5 : Math.max(0, Math.min(1, offset / span));
    levels[i] = Number.isFinite(values[i]) ? Math.round(share * TOP_LEVEL) : NO_LEVEL;
  }
  return levels;
}

function fieldLevels(fieldsOfMeshes: Field[][], colouring: Colouring): Levels {
  const scalars = fieldsOfMeshes.map((fields) => {
    const field = fields.find(({ name, components }) => name === colouring.name && components === colouring.components);
    return field ? scalarsOf(field, colouring.component) : null;
  });
  const { least, greatest, notFinite } = rangeOf(scalars.filter((values) => values !== null));
  const isCentred = colouring.centred && least < 0 && greatest > 0 && (colouring.low ?? colouring.high) === undefined;
  const low = isCentred ? Math.min(least, -greatest) : (colouring.low ?? Math.min(least, colouring.high ?? least));
  const high = isCentred ? -low : (colouring.high ?? Math.max(greatest, low));
  return {
    legend: { kind: 'scale', ends: least <= greatest ? [low, high] : null, notFinite },
    ofMeshes: scalars.map((values) => values && levelsBetween(values, low, high)),
  };
}

/** Where groups overlap the smallest shows, since a larger one often holds it whole. */
function groupLevels(meshes: { groups: Group[]; size: number }[], only: string | undefined): Levels {
  const names = [...new Set(meshes.flatMap(({ groups }) => groups.map((group) => group.name)))];
  const indices = new Map(names.map((name, index) => [name, index]));
  const ofMeshes = meshes.map(({ groups, size }) => {
    const levels = new Uint16Array(size).fill(NO_LEVEL);
    const shown = groups.filter(({ name }) => only === undefined || name === only);
    for (const { name, members } of shown.sort((a, b) => b.members.length - a.members.length)) {
      const level = (indices.get(name) as number) % NO_LEVEL;
      for (let i = 0; i < members.length; i++) levels[members[i]] = level;
    }
    return levels;
  });
  const used = new Set(
    meshes.flatMap(({ groups }) => groups.flatMap(({ name, members }) => (members.length ? name : []))),
  );
  const unused = names.filter((name) => !used.has(name));
  return { legend: { kind: 'groups', names, ...(unused.length > 0 && { unused }) }, ofMeshes };
}

export function levelsOf(meshes: DrawnCells[], colouring: Colouring): Levels {
  const { kind, only } = colouring;
  if (kind === 'plain') return { legend: { kind }, ofMeshes: meshes.map(() => null) };
  if (kind === 'cells') return { legend: { kind: 'groups', names: [] }, ofMeshes: meshes.map(cellColours) };
  if (kind === 'cellFields' || kind === 'pointFields') {
    const fields = meshes.map((cells) => cells[kind]);
    return fieldLevels(fields, colouring);
  }
  const sizeOf = (cells: CellMesh): number => (kind === 'faceGroups' ? cells.owner.length : cells.cellCount);
  const groups = meshes.map((cells) => ({ groups: cells[kind], size: sizeOf(cells) }));
  return groupLevels(groups, only);
}
