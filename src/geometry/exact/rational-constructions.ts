import { type Ball, type BallVector, ball, crossProduct, subtract, vectorOf } from './ball';
import { Constructions, GIVEN, LOW, NAME_SIZE, NONE, RECORD_SIZE, SLACK } from './constructions';
import { cross, type ExactPlane, type ExactPoint, meetPlanes } from './integers';
import type { RationalVertices } from './rational-vertices';
import { meetLine, planeOfPoints, planeWithNormal, towards } from './rationals';

/** Constructions on triangles that may have rational corners. What has none takes the quick ways of doubles. */
export class RationalConstructions extends Constructions {
  constructor(
    private readonly vertices: RationalVertices,
    triangles: Int32Array,
  ) {
    super(vertices.doubles, triangles);
  }

  override get lattice(): number {
    return this.vertices.lattice;
  }

  override exact(names: Int32Array, index: number): ExactPoint {
    const { vertices } = this;
    const [first, second, third, fourth] = names.subarray(NAME_SIZE * index, NAME_SIZE * (index + 1));
    if (first === GIVEN) return vertices.exact(vertices.first + second);
    if (first === NONE) return meetPlanes(this.plane(second), this.plane(third), this.plane(fourth));
    const [p, q] = [vertices.exact(first), vertices.exact(second)];
    if (third === NONE) return meetLine(p, q, this.plane(fourth));
    // The plane through the second edge that lies along an axis on which both edges are seen apart.
    const r = vertices.exact(third);
    const along = towards(r, vertices.exact(fourth));
    const axis = cross(towards(p, q), along).findIndex((value) => value !== 0n);
    const upright = cross(along, [BigInt(axis === 0), BigInt(axis === 1), BigInt(axis === 2)]);
    return meetLine(p, q, planeWithNormal(upright, r));
  }

  override locate(names: Int32Array, records: Float64Array, index: number): void {
    if (this.namesDoubles(names, NAME_SIZE * index)) super.locate(names, records, index);
    else this.locateExactly(this.exact(names, index), records, RECORD_SIZE * index);
  }

  override normal(triangle: number): BallVector {
    if (this.vertices.areDoubles(this.triangles, triangle)) return super.normal(triangle);
    const towardsCorner = (corner: number): BallVector => {
      const along = (axis: number): Ball =>
        subtract(
          this.ballOf(this.triangles[3 * triangle + corner], axis),
          this.ballOf(this.triangles[3 * triangle], axis),
        );
      return vectorOf(along(0), along(1), along(2));
    };
    return crossProduct(towardsCorner(1), towardsCorner(2));
  }

  protected override planeOfCorners(a: number, b: number, c: number): ExactPlane {
    const { vertices } = this;
    return planeOfPoints(vertices.exact(a), vertices.exact(b), vertices.exact(c));
  }

  private ballOf(vertex: number, axis: number): Ball {
    const { first, records } = this.vertices;
    if (vertex < first) return ball(this.positions[3 * vertex + axis], 0, 0);
    const at = RECORD_SIZE * (vertex - first);
    return ball(records[at + axis], records[at + LOW + axis], records[at + SLACK]);
  }

  private namesDoubles(names: Int32Array, at: number): boolean {
    const { first } = this.vertices;
    const isPlain = (k: number): boolean => this.vertices.areDoubles(this.triangles, names[at + k]);
    if (names[at] === NONE) return isPlain(1) && isPlain(2) && isPlain(3);
    if (Math.max(names[at], names[at + 1]) >= first) return false;
    return names[at + 2] === NONE ? isPlain(3) : Math.max(names[at + 2], names[at + 3]) < first;
  }
}
