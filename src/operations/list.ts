import { UsageError } from '../geometry/runtime/problems';
import { intersect, subtract, union, xor } from './booleans';
import { check } from './check';
import { contact } from './contact';
import { convert } from './convert';
import { csg } from './csg';
import { curves } from './curves';
import { cut } from './cut';
import { diff } from './diff';
import { fractions } from './fractions';
import { inspect } from './inspect';
import { kernel } from './kernel';
import { level } from './level';
import type { Operation } from './operation';
import { paraboloid } from './paraboloid';
import { probe } from './probe';
import { remap } from './remap';
import { repair } from './repair';
import { set } from './set';
import { trace } from './trace';
import { view } from './view';

const declared: Operation<object>[] = [
  union,
  intersect,
  subtract,
  xor,
  csg,
  diff,
  curves,
  kernel,
  fractions,
  level,
  paraboloid,
  remap,
  trace,
  cut,
  set,
  contact,
  probe,
  inspect,
  repair,
  convert,
];

const unlisted: Operation<object>[] = [view, check];

/** In the order of the command's help. Their options' types are forgotten here, and checked when a job runs. */
export const operations = declared as readonly Operation[];

/** Also finds the editor's `view` and `check`, which are not listed. */
export function findOperation(name: string): Operation {
  const operation = [...operations, ...(unlisted as Operation[])].find((candidate) => candidate.name === name);
  if (!operation) throw new UsageError(`There is no operation "${name}".`);
  return operation;
}
