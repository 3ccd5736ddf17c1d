import { ABOVE, BELOW, NEAR } from '../exact/triangle-sides';
import { chunkCount, chunkStart, concatenated } from '../runtime/buckets';
import type { Context, Task } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import type { Forest } from '../search/box-tree';
import { type PairVisitor, PairWalker, refinePairs, rootPairs } from '../search/tree-pairs';
import { APART, COPLANAR, contactOf, liesOver } from './contact';
import type { Surface } from './soup';
import { roughSides } from './surface-signs';

/** A list of contacts has three numbers for each: the first triangle, the second, and the `Contact`. */
export const CONTACT_SIZE = 3;

const TRIANGLES_PER_CHUNK = 400;

export interface Findings {
  contacts: Int32Array;
  /** Two triangles of different operands that lie on each other to within the margin, yet not in one plane. */
  nearlyFlush?: [number, number];
  /** The search reached its limits, and some contacts may be missing. */
  stopped: boolean;
}

/** Roughly the most contacts that a search may find, and the most pairs of triangles that it may test. */
export interface SearchLimits {
  contacts: number;
  pairs: number;
}

interface SearchInput {
  surface: Surface;
  forest: Forest;
  pairs: Int32Array;
  chunks: number;
  /** The chunks to do, and the limits that they share evenly. */
  chosen: number[];
  limits?: SearchLimits;
}

class ContactCollector implements PairVisitor {
  private readonly contacts = new IntList();
  private nearlyFlush: Findings['nearlyFlush'] = undefined;
  private tested = 0;
  hasEnough = false;

  constructor(
    private readonly surface: Surface,
    private readonly limits: SearchLimits | undefined,
  ) {}

  visit(pairs: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) this.test(pairs[2 * i], pairs[2 * i + 1]);
    const { limits } = this;
    if (!limits) return;
    this.tested += count;
    this.hasEnough = this.tested > limits.pairs || this.contacts.length > CONTACT_SIZE * limits.contacts;
  }

  private test(t: number, u: number): void {
    const { surface } = this;
    const sides = roughSides(surface, t, u, surface.margin);
    const contact = contactOf(surface, t, u, sides);
    if (contact !== APART) this.contacts.push3(t, u, contact);
    if (sides & NEAR && !this.nearlyFlush && surface.operands[t] !== surface.operands[u]) {
      const offPlane = contact === APART ? (sides & (ABOVE | BELOW)) !== 0 : contact !== COPLANAR;
      if (offPlane && liesOver(surface, t, u)) this.nearlyFlush = [t, u];
    }
  }

  drain(): Findings {
    const findings = { contacts: this.contacts.drain(), nearlyFlush: this.nearlyFlush, stopped: this.hasEnough };
    this.tested = 0;
    this.hasEnough = false;
    this.nearlyFlush = undefined;
    return findings;
  }
}

export const findContactsTask: Task<SearchInput, Findings> = {
  name: 'find-contacts',
  start({ surface, forest, pairs, chunks, chosen, limits }) {
    const share = limits && { contacts: limits.contacts / chosen.length, pairs: limits.pairs / chosen.length };
    const collector = new ContactCollector(surface, share);
    const walker = new PairWalker(surface, forest, collector);
    return (turn) => {
      const chunk = chosen[turn];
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
  limits?: SearchLimits,
): Findings {
  const wanted = chunkCount(forest.items.length, TRIANGLES_PER_CHUNK);
  const pairs = concatenated([refinePairs(forest, rootPairs(forest, withItself), 8 * (wanted - 1))], context.arena);
  const chunks = Math.min(wanted, pairs.length / 2);
  const { positions, triangles, margin, facings, operands, rational } = surface;
  const input = {
    surface: { positions, triangles, margin, facings, operands, rational },
    forest,
    pairs,
    chunks,
    limits,
  };
  const found: Findings[] = [];
  // Crossings lie close together, so the chunks that an even share is too small for begin again with larger ones.
  for (let chosen = Array.from({ length: chunks }, (_, chunk) => chunk); chosen.length > 0; ) {
    const outputs = context.map(findContactsTask, { ...input, chosen }, chosen.length);
    for (let turn = 0; turn < chosen.length; turn++) found[chosen[turn]] = outputs[turn];
    const unfinished = chosen.filter((chunk) => found[chunk].stopped);
    chosen = 2 * unfinished.length > chosen.length ? [] : unfinished;
  }
  return {
    contacts: concatenated(
      found.map(({ contacts }) => contacts),
      context.arena,
    ),
    nearlyFlush: found.find(({ nearlyFlush }) => nearlyFlush)?.nearlyFlush,
    stopped: found.some(({ stopped }) => stopped),
  };
}
