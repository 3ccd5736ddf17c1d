/** One line on standard error that is rewritten in place. */
import type { Progress } from '../operations/job';
import { printable } from '../operations/report-file';

const CLEAR_LINE = '\r\x1b[K';
const BAR_COLUMNS = 20;
/** A narrower terminal gets only the figure and the stage. */
const LEAST_COLUMNS_FOR_BAR = 50;
const TICK_MS = 1000;

/** It stays within `columns`, since a line that wraps could not be cleared. */
export function progressLine({ stage, fraction }: Progress, seconds: number, columns: number): string {
  const share = Math.min(Math.max(fraction, 0), 1) || 0;
  const bar = columns < LEAST_COLUMNS_FOR_BAR ? '' : `[${'#'.repeat(BAR_COLUMNS * share).padEnd(BAR_COLUMNS, '-')}] `;
  const percent = String(Math.floor(100 * share)).padStart(3);
  const clock = seconds >= 1 ? ` (${Math.floor(seconds)} s)` : '';
  return `${bar}${percent}%  ${printable(stage)}${clock}`.slice(0, columns - 1);
}

class ProgressBar {
  /** While the bar is shown. A stage may be long, and the clock shows that the command is alive. */
  private ticker?: NodeJS.Timeout;

  readonly show = (progress: Progress): void => {
    const draw = (): unknown =>
      process.stderr.write(CLEAR_LINE + progressLine(progress, process.uptime(), process.stderr.columns || 80));
    clearInterval(this.ticker);
    this.ticker = setInterval(draw, TICK_MS).unref();
    draw();
  };

  clear(): void {
    if (!this.ticker) return;
    clearInterval(this.ticker);
    this.ticker = undefined;
    process.stderr.write(CLEAR_LINE);
  }
}

/** Only on a terminal that can rewrite a line. */
export const progressBar = process.stderr.isTTY && process.env.TERM !== 'dumb' ? new ProgressBar() : undefined;
