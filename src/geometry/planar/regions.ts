import { IntList, withRoom } from '../runtime/int-list';
import type { ConstraintRules } from './constraints';
import { OUTSIDE, type Triangulation } from './triangulation';

export interface TriangleSink {
  /** The corners are planar points and run counter-clockwise. */
  triangle(a: number, b: number, c: number, value: number): void;
}

/** Gives each triangle the sum of the steps that lead to it: a half-edge's step is taken on entering its triangle. */
export class Regions {
  private visited: Int32Array = new Int32Array(128);
  private readonly stack = new IntList();

  constructor(
    private readonly triangulation: Triangulation,
    private readonly rules: Pick<ConstraintRules, 'addSteps'>,
  ) {}

  /** Passes on the triangles whose sum is not zero. The sum is zero at the rim. */
  emit(sink: TriangleSink): void {
    const { origin, next, steps, halfEdgeCount } = this.triangulation;
    this.visited = withRoom(this.visited, halfEdgeCount).fill(0, 0, halfEdgeCount);
    const { visited, stack } = this;
    stack.push2(0, 0);
    while (stack.length > 0) {
      const before = stack.pop();
      const h = stack.pop();
      if (visited[h] || next[h] === OUTSIDE) continue;
      const value = this.rules.addSteps(before, h & 1 ? 0 - steps[h >> 1] : steps[h >> 1]);
      const second = next[h];
      const third = next[second];
      visited[h] = visited[second] = visited[third] = 1;
      if (value !== 0) sink.triangle(origin[h], origin[second], origin[third], value);
      if (!visited[second ^ 1]) stack.push2(second ^ 1, value);
      if (!visited[third ^ 1]) stack.push2(third ^ 1, value);
    }
  }
}
