/** What a file may ask for. Each limit is checked before anything of that size is allocated. See docs/formats.md. */
import { counted } from '../geometry/runtime/problems';
import type { Fault } from './source';

export const LIMITS = {
  /** Of a file, and of everything that is unpacked from one. */
  bytes: 2 ** 31 - 1,
  /** Also after instances have been multiplied out. */
  triangles: 100_000_000,
  points: 100_000_000,
  /** Of a cell mesh. A few lines of text can describe a grid of any size. */
  cells: 50_000_000,
  /** Of an OpenFOAM mesh that is read to fit a field to it. A little over 256³, whose faces in text near 2 GiB. */
  fittedCells: 17_000_000,
  /** Of XML elements, brackets, components and scene nodes. */
  nesting: 256,
  /** Placed copies of components or scene nodes. */
  instances: 2_000_000,
} as const;

/** `what` is a plural noun, such as "cells". */
export function tooMany(what: string, count: number, limit: number): Fault {
  return {
    code: 'file-too-large',
    reason: `It has ${counted(count, what, what)}, and the limit is ${limit.toLocaleString('en-US')}.`,
    remedy: 'Export it coarser, or in several parts.',
  };
}
