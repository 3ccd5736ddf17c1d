import type { Family } from '../format';
import { writeXyz } from './xyz';

export const scenes: Family = { readers: {}, surfaceWriters: { xyz: writeXyz }, cellWriters: {} };
