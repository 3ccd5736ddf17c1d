import type { Family } from '../format';

export const solvers: Family = { readers: {}, surfaceWriters: {}, cellWriters: {} };
