/** Where on a mesh a point or a piece lies, and which cell it belongs to. */
import { NO_CELL } from '../cells/cell-mesh';
import { IntList } from '../runtime/int-list';

/** A label is a dimension and two ids, of which only an edge uses the second. */
export const LABEL_SIZE = 3;
export const VERTEX = 0;
export const EDGE = 1;
export const FACE = 2;
export const INTERIOR = 3;
export const NO_ID = -1;

/** The place of what lies on no face. */
export const INSIDE = -1;

const BEHIND = 3;
const IN_FRONT = 4;

/** A place is a label on one face, with the cells behind that face and in front of it. */
export class Places {
  private readonly list = new IntList();

  clear(): void {
    this.list.length = 0;
  }

  add(dimension: number, first: number, second: number, behind: number, inFront: number): number {
    const place = this.list.length;
    this.list.push3(dimension, first, second);
    this.list.push2(behind, inFront);
    return place;
  }

  /** A vertex or an edge of a face. */
  addOn(face: number, dimension: number, first: number, second: number): number {
    return this.add(dimension, first, second, this.behind(face), this.inFront(face));
  }

  /** The same label under a new number. */
  copyOf(place: number): number {
    const { items } = this.list;
    return this.addOn(place, items[place], items[place + 1], items[place + 2]);
  }

  behind(place: number): number {
    return this.list.items[place + BEHIND];
  }

  inFront(place: number): number {
    return this.list.items[place + IN_FRONT];
  }

  dimension(place: number): number {
    return place === INSIDE ? INTERIOR : this.list.items[place];
  }

  /** `other` if it is on the cell and has the lower dimension. Otherwise `place`. */
  narrowed(place: number, other: number, cell: number): number {
    const isOnCell = this.behind(other) === cell || this.inFront(other) === cell;
    return isOnCell && this.dimension(other) < this.dimension(place) ? other : place;
  }

  haveOneLabel(a: number, b: number): boolean {
    if (a === INSIDE || b === INSIDE) return a === b;
    const { items } = this.list;
    return items[a] === items[b] && items[a + 1] === items[b + 1] && items[a + 2] === items[b + 2];
  }

  writeLabel(place: number, cell: number, labels: IntList): void {
    const { items } = this.list;
    if (place === INSIDE) labels.push3(INTERIOR, cell, NO_ID);
    else labels.push3(items[place], items[place + 1], items[place + 2]);
  }
}

/** What holds a stretch of an element: the cells that wind round it, and as `~place` the faces and edges that it is on. */
export class Cover {
  /** Each key is followed by its winding number, which is not zero. */
  constructor(private readonly terms: number[] = []) {}

  copy(): Cover {
    return new Cover(this.terms.slice());
  }

  add(key: number, step: number): void {
    const { terms } = this;
    let at = 0;
    while (at < terms.length && terms[at] !== key) at += 2;
    if (at === terms.length) terms.push(key, step);
    else if (terms[at + 1] + step !== 0) terms[at + 1] += step;
    else terms.splice(at, 2);
  }

  /** Goes through a face, from the front to the back if `step` is 1. */
  cross(places: Places, face: number, step: number): void {
    if (places.behind(face) !== NO_CELL) this.add(places.behind(face), step);
    if (places.inFront(face) !== NO_CELL) this.add(places.inFront(face), -step);
  }

  /** Whether cells overlap here. */
  get isMultiple(): boolean {
    let cells = 0;
    for (let at = 0; at < this.terms.length; at += 2) if (this.terms[at] >= 0) cells++;
    return cells > 1;
  }

  /** The first of the closed cells that hold the stretch, or NO_CELL. */
  owner(places: Places, order: { first(a: number, b: number): number }): number {
    let owner = NO_CELL;
    for (let at = 0; at < this.terms.length; at += 2) {
      const key = this.terms[at];
      if (key >= 0) owner = order.first(owner, key);
      else owner = order.first(order.first(owner, places.behind(~key)), places.inFront(~key));
    }
    return owner;
  }

  placeOn(places: Places, cell: number): number {
    let place = INSIDE;
    for (let at = 0; at < this.terms.length; at += 2)
      if (this.terms[at] < 0) place = places.narrowed(place, ~this.terms[at], cell);
    return place;
  }
}
