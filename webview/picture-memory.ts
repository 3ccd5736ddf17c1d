/** Keeps the user's choices for when the page or the window is loaded again. */
import { recalled, remember } from './host';

const VERSION = 1;

/** Something with choices that fit into JSON. */
export interface Keeper {
  readonly saved: unknown;
  restore(saved: never): void;
}

export class PictureMemory {
  /** Whether the keepers have the choices of an earlier page. */
  readonly hasRecalled: boolean;
  private last = '';

  constructor(private readonly keepers: Record<string, Keeper>) {
    const state = recalled('picture') as Record<string, unknown> | undefined;
    this.hasRecalled = state?.version === VERSION;
    if (this.hasRecalled) for (const [name, keeper] of Object.entries(keepers)) keeper.restore(state?.[name] as never);
  }

  /** It costs little if nothing has changed. */
  update(): void {
    const choices = Object.entries(this.keepers).map(([name, { saved }]) => [name, saved]);
    const text = JSON.stringify({ version: VERSION, ...Object.fromEntries(choices) });
    if (text !== this.last) remember('picture', JSON.parse(text));
    this.last = text;
  }
}
