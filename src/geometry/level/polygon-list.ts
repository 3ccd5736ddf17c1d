import type { Polygons } from '../mesh/polygons';
import { IntList, withRoom } from '../runtime/int-list';

/**
 * Planar pieces of an interface. Each has vertices of its own, which run counter-clockwise as seen from the empty side.
 */
export interface InterfacePolygons {
  positions: Float64Array;
  polygons: Polygons;
  /** For each polygon, its cell. */
  cells: Uint32Array;
}

/** Collects polygons corner by corner. A repeated corner counts once, and what rounding has collapsed is left out. */
export class PolygonList {
  private positions: Float64Array = new Float64Array(48);
  private count = 0;
  private first = 0;
  private readonly starts = new IntList();
  private readonly cells = new IntList();

  addCorner(x: number, y: number, z: number): void {
    this.positions = withRoom(this.positions, 3 * this.count + 3);
    this.positions[3 * this.count] = x;
    this.positions[3 * this.count + 1] = y;
    this.positions[3 * this.count + 2] = z;
    if (this.count === this.first || !this.coincide(this.count, this.count - 1)) this.count++;
  }

  close(cell: number): void {
    if (this.count > this.first && this.coincide(this.first, this.count - 1)) this.count--;
    if (this.count - this.first < 3) {
      this.count = this.first;
      return;
    }
    this.starts.push(this.first);
    this.cells.push(cell);
    this.first = this.count;
  }

  finish(): InterfacePolygons {
    const starts = new Uint32Array(this.starts.length + 1).fill(this.count);
    starts.set(this.starts.view());
    return {
      positions: this.positions.slice(0, 3 * this.count),
      polygons: { starts, corners: new Uint32Array(this.count).map((_, i) => i) },
      cells: new Uint32Array(this.cells.view()),
    };
  }

  private coincide(a: number, b: number): boolean {
    const p = this.positions;
    return p[3 * a] === p[3 * b] && p[3 * a + 1] === p[3 * b + 1] && p[3 * a + 2] === p[3 * b + 2];
  }
}
