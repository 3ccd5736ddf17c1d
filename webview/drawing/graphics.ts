import { WebGLRenderer } from 'three';
import { element } from '../dom';

/** The wait before a lost context is replaced. It doubles while losses follow closely, as when views crowd each other out. */
const FIRST_WAIT_MS = 200;
const LONGEST_WAIT_MS = 30_000;

export type GraphicsState = 'working' | 'lost' | 'missing';

/** The canvas and its WebGL context. A browser may never give a lost context back, so a new canvas takes over. */
export class Graphics {
  state: GraphicsState = 'missing';
  renderer?: WebGLRenderer;
  private wait = FIRST_WAIT_MS;
  private madeAt = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly holder: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.create();
    for (const type of ['pointerenter', 'focus']) holder.addEventListener(type, () => this.renew());
    window.addEventListener('pagehide', () => this.release());
  }

  private create(): void {
    const canvas = element('canvas') as HTMLCanvasElement;
    const context = canvas.getContext('webgl2', { antialias: true, alpha: true, stencil: true });
    if (!context || context.isContextLost()) return;
    const renderer = new WebGLRenderer({ canvas, context, alpha: true, stencil: true });
    renderer.setClearColor('#000000', 0);
    renderer.autoClear = false;
    renderer.localClippingEnabled = true;
    canvas.addEventListener('webglcontextlost', () => this.renderer === renderer && this.lose());
    // The browser may restore it after all, when it is no longer wanted.
    canvas.addEventListener('webglcontextrestored', () => renderer.forceContextLoss());
    this.holder.replaceChildren(canvas);
    this.renderer = renderer;
    this.madeAt = performance.now();
    this.state = 'working';
  }

  private lose(): void {
    this.renderer?.dispose();
    this.renderer = undefined;
    this.state = 'lost';
    if (performance.now() - this.madeAt > LONGEST_WAIT_MS) this.wait = FIRST_WAIT_MS;
    this.renewLater();
    this.onChange();
  }

  /** A hidden page gets no animation frames, so it takes no context from one that is in sight. */
  private renewLater(): void {
    this.timer = setTimeout(() => requestAnimationFrame(() => this.renew()), this.wait);
    this.wait = Math.min(LONGEST_WAIT_MS, 2 * this.wait);
  }

  private renew(): void {
    if (this.state !== 'lost') return;
    clearTimeout(this.timer);
    this.create();
    if (this.renderer) this.onChange();
    else this.renewLater();
  }

  /** Otherwise the GPU's memory is kept until the page is collected. */
  private release(): void {
    const { renderer } = this;
    this.renderer = undefined;
    renderer?.dispose();
    renderer?.forceContextLoss();
  }
}
