import { UsageError } from '../geometry/runtime/problems';
import type { Operation } from './operation';

export const level: Operation<object> = {
  name: 'level',
  title: 'Fill Level',
  summary: '',
  examples: [],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {},
  run() {
    throw new UsageError('level is not available.');
  },
  describe: () => [],
};
