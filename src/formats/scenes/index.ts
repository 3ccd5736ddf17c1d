import type { Family } from '../format';

export const scenes: Family = { readers: {}, surfaceWriters: {}, cellWriters: {} };
