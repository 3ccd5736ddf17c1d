/**
 * What face triangles have in common with the element's plane, as directed segments. Those that bound the cells just
 * above the plane form closed loops, with a cell on their left, and so do the edges of the faces that lie in it.
 * Left and right are as seen from above.
 */
import { nextAxis, normalSign, orient3d } from '../exact/orientation';
import type { Neighbourhood } from './neighbourhood';
import type { Cover } from './places';

/** An end is on a triangle: 0 to 2 for a corner, and ON_EDGE more than that for the edge from that corner on. */
const ON_EDGE = 3;

/** It touches the plane from below, or in a point. */
const TOUCHES = 0;
const BOUNDS_CELLS = 1;
const BOUNDS_FACE = 2;

/** A section is one integer: its triangle, its kind, and two ends. */
export type Section = number;

function sectionOf(triangle: number, kind: number, from: number, to: number): Section {
  return 256 * triangle + 64 * kind + 8 * to + from;
}

export function triangleOf(section: Section): number {
  return Math.floor(section / 256);
}

const kindOf = (section: Section): number => (section >> 6) & 3;
const endOf = (section: Section, end: number): number => (section >> (3 * end)) & 7;

export class Sections {
  readonly all: Section[] = [];
  /** The axis along which the plane is seen. */
  axis = 0;
  private turn = 1;

  constructor(readonly near: Neighbourhood) {}

  /** `axis` is one along which the plane has an area. */
  find(axis: number): void {
    const { near, all } = this;
    this.axis = axis;
    this.turn = normalSign(near.positions, 0, 1, 2, axis);
    all.length = 0;
    for (let t = 1; t < near.faceOf.length; t++) {
      let [down, up, firstZero, lastZero, zeros] = [-1, -1, -1, -1, 0];
      for (let k = 0; k < 3; k++) {
        const here = near.heights.items[near.triangles.items[3 * t + k]];
        const next = near.heights.items[near.triangles.items[3 * t + nextAxis(k)]];
        if (here > 0 && next <= 0) down = next === 0 ? nextAxis(k) : ON_EDGE + k;
        if (here <= 0 && next > 0) up = here === 0 ? k : ON_EDGE + k;
        if (here !== 0) continue;
        if (zeros++ === 0) firstZero = k;
        lastZero = k;
      }
      if (zeros === 3) for (let k = 0; k < 3; k++) all.push(sectionOf(t, BOUNDS_FACE, k, nextAxis(k)));
      else if (down === up && down >= 0) all.push(sectionOf(t, TOUCHES, down, up));
      else if (down >= 0) all.push(sectionOf(t, BOUNDS_CELLS, down, up));
      else all.push(sectionOf(t, TOUCHES, firstZero, lastZero));
    }
  }

  /** An end lies on the edge from this vertex to `otherVertex`. They are the same if it is a vertex. */
  vertex(section: Section, end: number): number {
    return this.near.triangles.items[3 * triangleOf(section) + (endOf(section, end) % ON_EDGE)];
  }

  otherVertex(section: Section, end: number): number {
    const at = endOf(section, end);
    return this.near.triangles.items[3 * triangleOf(section) + (at < ON_EDGE ? at : nextAxis(at - ON_EDGE))];
  }

  /** Whether both ends are vertices. */
  isEdge(section: Section): boolean {
    return endOf(section, 0) < ON_EDGE && endOf(section, 1) < ON_EDGE;
  }

  placeOfEnd(section: Section, end: number): number {
    const at = endOf(section, end);
    const triangle = triangleOf(section);
    return at < ON_EDGE ? this.near.placeOfCorner(triangle, at) : this.near.placeOfEdge(triangle, at - ON_EDGE);
  }

  /** Of the points between its ends. */
  placeOf(section: Section): number {
    const triangle = triangleOf(section);
    if (!this.isEdge(section)) return this.near.faceOf.items[triangle];
    const from = endOf(section, 0);
    const to = endOf(section, 1);
    return this.near.placeOfEdge(triangle, nextAxis(from) === to ? from : to);
  }

  /** +1 if an end is left of the element's edge from a corner to the next, −1 if right, 0 if on its line. */
  sideOfEnd(section: Section, end: number, corner: number): number {
    const { positions, heights } = this.near;
    const p = this.vertex(section, end);
    const q = this.otherVertex(section, end);
    if (p === q) return this.turn * normalSign(positions, corner, nextAxis(corner), p, this.axis);
    return heights.items[q] * orient3d(positions, corner, nextAxis(corner), p, q);
  }

  /** Likewise for a corner of the element and the section's line. */
  sideOfCorner(section: Section, corner: number): number {
    const { positions, triangles } = this.near;
    if (this.isEdge(section))
      return this.turn * normalSign(positions, this.vertex(section, 0), this.vertex(section, 1), corner, this.axis);
    const at = 3 * triangleOf(section);
    return -orient3d(positions, triangles.items[at], triangles.items[at + 1], triangles.items[at + 2], corner);
  }

  /** Goes over a section, from its right to its left if `step` is 1. */
  cross(section: Section, step: number, cover: Cover): void {
    const face = this.near.faceOf.items[triangleOf(section)];
    if (kindOf(section) === BOUNDS_CELLS) cover.cross(this.near.places, face, step);
    else if (kindOf(section) === BOUNDS_FACE) cover.add(~face, step);
  }
}

/** The step of a walk along the element's first edge, just left of it, at a section whose ends have these sides. */
export function stepAlongEdge(fromSide: number, toSide: number): number {
  return Number(fromSide > 0) - Number(toSide > 0);
}
