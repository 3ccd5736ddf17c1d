import { singleThreadContext } from '../../src/geometry/runtime/context';
import { fractions } from '../../src/operations/fractions';
import { runJob } from '../../src/operations/run-job';
import { box } from '../support/shapes';

export const NAMES = ['alpha', 'beta_x0', 'beta_x1', 'beta_y0', 'beta_y1', 'beta_z0', 'beta_z1'];
export const sound = singleThreadContext();
export const cube = box([0, 0, 0], [1, 1, 1]);
export const span = (low, high) => [low, low, low, high, high, high];
export const codesOf = (report) => report.warnings.map(({ code }) => code);
export const fieldsOf = (data) => NAMES.map((name) => data[name]);
export const sum = (values) => values.reduce((total, x) => total + x, 0);
export const largestDifference = (a, b) => a.reduce((largest, x, i) => Math.max(largest, Math.abs(x - b[i])), 0);
export const bytesOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

export function run(meshes, options = {}, extras = {}, context = sound) {
  const inputs = [meshes].flat().map((mesh, i) => ({ name: `part ${i}`, mesh }));
  return runJob(fractions, { operation: 'fractions', inputs, options, data: true, ...extras }, context);
}
