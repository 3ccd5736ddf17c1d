/** A region is all that has the same parents: a cell, or none, of each source, and some of the solids. */
import type { SparseWindings } from '../arrangement/windings';
import { NO_CELL } from '../cells/cell-mesh';
import { TupleTable } from '../runtime/tuple-table';
import { invalidCell } from './faults';
import { isMesh, type Plan } from './plan';

export const NO_REGIONS: readonly number[] = [];

/** The parents at a place, as operands. */
interface Verdict {
  isKept: boolean;
  /** For each source, whether it is one of them. */
  hasSource: boolean[];
  /** The others, as an index into `solidSets`. */
  solids: number;
}

export class Regions {
  /** The sets of surfaces that are parents together. */
  readonly solidSets: (readonly number[])[] = [];
  private readonly table: TupleTable;
  private readonly verdicts = new Map<string, Verdict>();

  constructor(private readonly plan: Plan) {
    this.table = new TupleTable(plan.sources.length + 1);
  }

  get count(): number {
    return this.table.count;
  }

  /** In the plan's numbering, or NO_CELL. */
  parentIn(region: number, source: number): number {
    return this.table.keys[this.table.width * region + source];
  }

  /** By their parents in the first source, then in the second, and so on. */
  compare(a: number, b: number): number {
    let order = 0;
    for (let source = 0; order === 0 && source < this.plan.sources.length; source++)
      order = this.parentIn(a, source) - this.parentIn(b, source);
    return order;
  }

  /** An index into `solidSets`. */
  solidsOf(region: number): number {
    return this.parentIn(region, this.plan.sources.length);
  }

  /** The solids that are parents of a far cell, as an index into `solidSets`, or −1 if the cell is dropped. */
  solidsOfFarCell(operand: number, windings: SparseWindings): number {
    const cuts = (body: number): boolean => body < this.plan.operands.length && this.plan.cutsWithSkin(body, operand);
    const holders = windings.filter((body, at) => at % 2 === 0 && cuts(body));
    const { isKept, hasSource, solids } = this.verdictOn([...holders, operand]);
    return isKept && hasSource[this.plan.sources.findIndex((source) => source.operand === operand)] ? solids : -1;
  }

  /** The regions at a place. There are several where a mesh overlaps itself, and none within a far cell. */
  at(windings: SparseWindings): readonly number[] {
    const { plan } = this;
    const firstCellBody = plan.operands.length;
    const holders: number[] = [];
    const cells: number[] = [];
    for (let at = 0; at < windings.length; at += 2) {
      const cell = windings[at] - firstCellBody;
      if (cell >= 0) cells.push(cell);
      const source = cell < 0 ? undefined : plan.sources[plan.sourceOfCell(cell)];
      if (source && windings[at + 1] !== 1)
        throw invalidCell(plan, source.operand, [cell - source.firstCell], 'tangled');
      const holder = source?.operand ?? windings[at];
      if (!holders.includes(holder)) holders.push(holder);
    }
    const verdict = this.verdictOn(holders);
    if (!verdict.isKept) return NO_REGIONS;
    const found: number[] = [];
    this.table.key[plan.sources.length] = verdict.solids;
    this.addCombinations(verdict, cells, 0, found);
    return found;
  }

  private addCombinations(verdict: Verdict, cells: readonly number[], source: number, found: number[]): void {
    const { table, plan } = this;
    if (source === plan.sources.length) {
      found.push(table.idOfKey());
    } else if (verdict.hasSource[source]) {
      for (const cell of cells) {
        if (plan.sourceOfCell(cell) !== source) continue;
        table.key[source] = cell;
        this.addCombinations(verdict, cells, source + 1, found);
      }
    } else {
      table.key[source] = NO_CELL;
      this.addCombinations(verdict, cells, source + 1, found);
    }
  }

  private verdictOn(holders: number[]): Verdict {
    const key = holders.join();
    let verdict = this.verdicts.get(key);
    if (!verdict) {
      const { plan, solidSets } = this;
      const parents = plan.parentsAmong(holders.sort((a, b) => a - b));
      const solids = parents.filter((operand) => !isMesh(plan.operands[operand]));
      const known = solidSets.findIndex((set) => set.join() === solids.join());
      verdict = {
        isKept: parents.length > 0,
        hasSource: plan.sources.map(({ operand }) => parents.includes(operand)),
        solids: known < 0 ? solidSets.push(solids) - 1 : known,
      };
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }
}
