import type { Vec3 } from '../mesh/surface-mesh';

/** Something that was assumed or changed on the way to a result. */
export interface Warning {
  /** Stable and kebab-case: scripts may match on it. */
  code: string;
  message: string;
}

export interface RefusalDetails {
  /** Stable and kebab-case: scripts may match on it. */
  code: string;
  /** The input's name. Code that knows only `input` leaves it to the job runner. */
  file?: string;
  /** The input's position among the job's inputs, from 0. */
  input?: number;
  /** Such as "line 12", "byte 84" or "near (1, 0, 2)". */
  place?: string;
  /** What is wrong, as a sentence. */
  reason: string;
  /** What the user can do about it, as a sentence. */
  remedy: string;
  /** Options with which the same job may succeed. The editor offers them as a button. */
  retryWith?: { label: string; options: Record<string, unknown> };
}

/** Input that cannot be used. Users see the message, never a stack trace. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(readonly details: RefusalDetails) {
    const where = [details.file, details.place].filter(Boolean).join(', ');
    super(`${where && `${where}: `}${details.reason} ${details.remedy}`);
  }
}

/** Where an expression goes wrong: `at` is an offset in its `text`. */
export interface Mistake {
  text: string;
  at: number;
}

/** A call that is wrong whatever the files hold: an unknown option, a value out of range, too few inputs. */
export class UsageError extends Error {
  override readonly name = 'UsageError';

  constructor(
    message: string,
    readonly mistake?: Mistake,
  ) {
    super(message);
  }
}

export function describePoint(point: Vec3): string {
  return `(${point.map((x) => Number(x.toPrecision(7))).join(', ')})`;
}

/** The first point that `describePoint` has written into a text. */
export function pointIn(text: string): Vec3 | undefined {
  const point = /\(([^(),]+), ([^(),]+), ([^(),]+)\)/.exec(text)?.slice(1).map(Number);
  return point?.every(Number.isFinite) ? (point as Vec3) : undefined;
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}
