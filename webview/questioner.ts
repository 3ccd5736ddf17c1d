import type { QuestionOf } from '../src/operations/scene-grid-types';

type Questions<Table> = Record<keyof Table, { ask: object; answer: unknown }>;

interface Asked<Table extends Questions<Table>> {
  question: QuestionOf<Table>;
  onAnswer?: (answer: never) => void;
}

let tickets = 0;

/** Asks the host about a scene, one thing at a time. A newer question replaces an older one of its kind. */
export class Questioner<Table extends Questions<Table>> {
  private readonly waiting = new Map<keyof Table, Asked<Table>>();
  private asked?: Asked<Table>;

  constructor(private readonly send: (question: QuestionOf<Table>) => void) {}

  ask<Kind extends keyof Table>(
    kind: Kind,
    about: Table[Kind]['ask'],
    onAnswer: (answer: Table[Kind]['answer']) => void,
  ): void {
    this.forget(kind);
    this.waiting.set(kind, { question: { kind, ...about, ticket: ++tickets }, onAnswer });
    this.askNext();
  }

  forget(kind: keyof Table): void {
    this.waiting.delete(kind);
    if (this.asked?.question.kind === kind) this.asked.onAnswer = undefined;
  }

  /** For when no answer is wanted any more, and none may come. */
  forgetAll(): void {
    this.waiting.clear();
    this.asked = undefined;
  }

  receive({ ticket, answer }: { ticket: number; answer: unknown }): void {
    const { asked } = this;
    if (asked?.question.ticket !== ticket) return;
    this.asked = undefined;
    this.askNext();
    asked.onAnswer?.(answer as never);
  }

  private askNext(): void {
    const [next] = this.waiting.values();
    if (this.asked || !next) return;
    this.waiting.delete(next.question.kind);
    this.asked = next;
    this.send(next.question);
  }
}
