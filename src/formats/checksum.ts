import { createHash } from 'node:crypto';
import { byteRuns, LARGEST_VIEW } from './piece-writer';

/** The SHA-256 of the parts end to end, in hexadecimal. */
export function checksumOf(parts: Iterable<ArrayBufferView | string>): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    if (typeof part === 'string') hash.update(part);
    else for (const run of byteRuns(part, LARGEST_VIEW)) hash.update(run);
  }
  return hash.digest('hex');
}
