import type { GridAnswer, GridQuestion, GridQuestions } from '../src/operations/scene-grid-types';
import { send } from './host';

type Kind = keyof GridQuestions;

interface Question {
  question: GridQuestion;
  onAnswer?: (answer: never) => void;
}

let tickets = 0;

/** Asks the host about a grid, one thing at a time. A newer question replaces an older one of its kind. */
export class GridQuestioner {
  private readonly waiting = new Map<Kind, Question>();
  private asked?: Question;

  ask<K extends Kind>(
    kind: K,
    about: GridQuestions[K]['ask'],
    onAnswer: (answer: GridQuestions[K]['answer']) => void,
  ): void {
    this.forget(kind);
    this.waiting.set(kind, { question: { kind, ...about, ticket: ++tickets } as GridQuestion, onAnswer });
    this.askNext();
  }

  forget(kind: Kind): void {
    this.waiting.delete(kind);
    if (this.asked?.question.kind === kind) this.asked.onAnswer = undefined;
  }

  receive({ ticket, answer }: GridAnswer): void {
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
    send({ type: 'grid', question: next.question });
  }
}
