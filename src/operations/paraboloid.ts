import { UsageError } from '../geometry/runtime/problems';
import type { Operation } from './operation';

export const paraboloid: Operation<object> = {
  name: 'paraboloid',
  title: 'Clip by Paraboloid',
  summary: '',
  examples: [],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {},
  run() {
    throw new UsageError('paraboloid is not available.');
  },
  describe: () => [],
};
