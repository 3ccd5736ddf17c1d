import { type Quaternion, Vector3 } from 'three';
import { svg, withAttributes } from '../dom';

const ARM = 24;
const TIP = 8;

/** The three axes as the camera sees them. Clicking one looks along it. */
export class Axes {
  readonly root = svg('svg', { class: 'axes', viewBox: '-36 -36 72 72', 'aria-hidden': 'true' });
  private readonly arms: { direction: Vector3; group: SVGElement; line: SVGElement; tip: SVGElement }[];

  constructor(lookAlong: (axis: number) => void) {
    this.arms = ['x', 'y', 'z'].map((name, axis) => {
      const direction = new Vector3().setComponent(axis, 1);
      const line = svg('line', {});
      const hint = svg('title', {}, `Look along ${name}`);
      const tip = svg('g', {}, hint, svg('circle', { r: TIP }), svg('text', {}, name.toUpperCase()));
      tip.addEventListener('click', () => lookAlong(axis));
      return { direction, line, tip, group: svg('g', { class: name }, line, tip) };
    });
    this.root.append(...this.arms.map((arm) => arm.group));
  }

  update(cameraTurn: Quaternion): void {
    const toView = cameraTurn.clone().invert();
    const seen = this.arms.map((arm) => ({ ...arm, end: arm.direction.clone().applyQuaternion(toView) }));
    for (const { group, line, tip, end } of seen.sort((a, b) => a.end.z - b.end.z)) {
      // An arm must not strike through the letter of one that points away from the eye.
      const start = seen[0].end.z < -0.95 ? TIP : 0;
      withAttributes(line, { x1: start * end.x, y1: -start * end.y, x2: ARM * end.x, y2: -ARM * end.y });
      withAttributes(tip, { transform: `translate(${ARM * end.x} ${-ARM * end.y})` });
      this.root.append(group);
    }
  }
}
