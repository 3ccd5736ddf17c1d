/** The planes of an option, which the form's rows and the picture's handles both show and change. */
import type { Setup } from '../src/extension/protocol';
import { checkedValue, rowsOf } from '../src/operations/options';
import { type Coefficients, freePlane, type PlaneSpace } from './plane-geometry';

/** `live` changes come from a handle, and many more may follow. */
export type PlaneSender = (option: string, value: Coefficients[] | null, live: boolean) => void;

export class Planes {
  /** Undefined if the operation takes no planes. */
  option?: string;
  list: Coefficients[] = [];
  /** The one that can be tilted. */
  chosen?: number;
  /** Of the last picture. */
  space?: PlaneSpace;
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly send: PlaneSender) {}

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  take({ specs, options }: Pick<Setup, 'specs' | 'options'>): void {
    const [name, spec] = Object.entries(specs).find(([, each]) => 'arePlanes' in each) ?? [];
    this.option = name;
    try {
      const flat = name && spec ? checkedValue(name, spec, options[name] ?? []) : [];
      this.list = rowsOf(flat as number[], 4) as Coefficients[];
    } catch {
      // The run says what is wrong with a job file's value.
      this.list = [];
    }
    this.choose(this.chosen);
  }

  choose(index: number | undefined): void {
    this.chosen = index !== undefined && index < this.list.length ? index : undefined;
    for (const listener of this.listeners) listener();
  }

  add(): void {
    this.commit([...this.list, freePlane(this.list, this.space)], this.list.length, false);
  }

  remove(index: number): void {
    this.commit(this.list.toSpliced(index, 1), undefined, false);
  }

  set(index: number, plane: Coefficients, { live }: { live: boolean }): void {
    if (plane.some((x, i) => x !== this.list[index][i])) this.commit(this.list.with(index, plane), index, live);
  }

  private commit(list: Coefficients[], chosen: number | undefined, live: boolean): void {
    this.list = list;
    this.choose(chosen);
    if (this.option) this.send(this.option, list.length > 0 ? list : null, live);
  }
}
