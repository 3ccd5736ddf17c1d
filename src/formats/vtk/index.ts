import type { Family } from '../format';

export const vtk: Family = { readers: {}, surfaceWriters: {}, cellWriters: {} };
