import { ABOVE, BELOW, filteredSides, NEAR } from '../exact/triangle-sides';
import { chunkCount, chunkStart, concatenated } from '../runtime/buckets';
import type { Context, Task } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import type { Forest } from '../search/box-tree';
import { type PairVisitor, PairWalker, refinePairs, rootPairs } from '../search/tree-pairs';
import { APART, COPLANAR, contactOf, liesOver } from './contact';
import type { Surface } from './soup';

/** A list of contacts has three numbers for each: the first triangle, the second, and the `Contact`. */
export const CONTACT_SIZE = 3;

const TRIANGLES_PER_CHUNK = 400;

export interface Findings {
  contacts: Int32Array;
  /** Two triangles of different operands that lie on each other to within the margin, yet not in one plane. */
  nearlyFlush?: [number, number];
}

interface SearchInput {
  surface: Surface;
  forest: Forest;
  pairs: Int32Array;
  chunks: number;
}

class ContactCollector implements PairVisitor {
  private readonly contacts = new IntList();
  private nearlyFlush: Findings['nearlyFlush'] = undefined;

  constructor(private readonly surface: Surface) {}

  visit(pairs: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) this.test(pairs[2 * i], pairs[2 * i + 1]);
  }

  private test(t: number, u: number): void {
    const { surface } = this;
    const sides = filteredSides(surface.positions, surface.triangles, t, u, surface.margin);
    const contact = contactOf(surface, t, u, sides);
    if (contact !== APART) this.contacts.push3(t, u, contact);
    if (sides & NEAR && !this.nearlyFlush && surface.operands[t] !== surface.operands[u]) {
      const offPlane = contact === APART ? (sides & (ABOVE | BELOW)) !== 0 : contact !== COPLANAR;
      if (offPlane && liesOver(surface, t, u)) this.nearlyFlush = [t, u];
    }
  }

  drain(): Findings {
    const findings = { contacts: this.contacts.drain(), nearlyFlush: this.nearlyFlush };
    this.nearlyFlush = undefined;
    return findings;
  }
}

export const findContactsTask: Task<SearchInput, Findings> = {
  name: 'find-contacts',
  start({ surface, forest, pairs, chunks }) {
    const collector = new ContactCollector(surface);
    const walker = new PairWalker(surface, forest, collector);
    return (chunk) => {
      const startOf = (index: number): number => 2 * chunkStart(pairs.length / 2, index, chunks);
      walker.walkAll(pairs.subarray(startOf(chunk), startOf(chunk + 1)), 1 / chunks);
      return collector.drain();
    };
  },
};

/** All contacts between different trees, and within the trees that `withItself` names. The list lies in the arena. */
export function findContacts(
  surface: Surface,
  forest: Forest,
  withItself: readonly boolean[],
  context: Context,
): Findings {
  const wanted = chunkCount(forest.items.length, TRIANGLES_PER_CHUNK);
  const pairs = concatenated([refinePairs(forest, rootPairs(forest, withItself), 8 * (wanted - 1))], context.arena);
  const chunks = Math.min(wanted, pairs.length / 2);
  const { positions, triangles, margin, facings, operands } = surface;
  const input = { surface: { positions, triangles, margin, facings, operands }, forest, pairs, chunks };
  const found = context.map(findContactsTask, input, chunks);
  return {
    contacts: concatenated(
      found.map(({ contacts }) => contacts),
      context.arena,
    ),
    nearlyFlush: found.find(({ nearlyFlush }) => nearlyFlush)?.nearlyFlush,
  };
}
