import { button, html } from './dom.js';

const MS_PER_HOUR = 450;

/** The hour on show, with its buttons, slider and keys. */
export class Player {
  readonly element: HTMLElement;
  hour: number = 0;
  private lastHour: number = 0;
  private timer: number | undefined;
  private readonly onHour: (hour: number) => void;
  private readonly slider: HTMLInputElement = html('input', { type: 'range', min: 0, 'aria-label': 'Hour' });
  private readonly readout: HTMLElement = html('output');
  private readonly play: HTMLButtonElement = button({ class: 'primary', title: 'Space' }, () => this.toggle(), 'Play');

  /** `leaving` aborts when the view is closed. */
  constructor(onHour: (hour: number) => void, leaving: AbortSignal) {
    this.onHour = onHour;
    const back = button({ 'aria-label': 'Previous hour', title: 'Left arrow' }, () => this.jump(this.hour - 1), '←');
    const forward = button({ 'aria-label': 'Next hour', title: 'Right arrow' }, () => this.jump(this.hour + 1), '→');
    this.element = html('div', { class: 'card player' }, this.play, back, forward, this.slider, this.readout);
    this.slider.addEventListener('input', () => this.jump(this.slider.valueAsNumber));
    document.addEventListener('keydown', (event) => this.press(event), { signal: leaving });
    leaving.addEventListener('abort', () => this.pause());
  }

  setLength(lastHour: number, hour: number): void {
    this.lastHour = lastHour;
    this.slider.max = String(lastHour);
    this.seek(hour);
  }

  private seek(hour: number): void {
    this.hour = Math.max(0, Math.min(this.lastHour, hour));
    this.slider.value = String(this.hour);
    this.readout.textContent = `Hour ${this.hour} of ${this.lastHour}`;
    if (this.hour === this.lastHour) this.pause();
    this.onHour(this.hour);
  }

  private jump(hour: number): void {
    this.pause();
    this.seek(hour);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.play.textContent = 'Play';
  }

  private toggle(): void {
    if (this.timer !== undefined) return this.pause();
    if (this.hour === this.lastHour) this.seek(0);
    this.timer = window.setInterval(() => this.seek(this.hour + 1), MS_PER_HOUR);
    this.play.textContent = 'Pause';
  }

  private press(event: KeyboardEvent): void {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    if (altKey || ctrlKey || metaKey || target instanceof HTMLTextAreaElement) return;
    const hours: Record<string, number> = {
      ArrowLeft: this.hour - 1,
      ArrowRight: this.hour + 1,
      Home: 0,
      End: this.lastHour,
    };
    if (key in hours) this.jump(hours[key]);
    else if (key === ' ' && !(target instanceof HTMLButtonElement)) this.toggle();
    else return;
    event.preventDefault();
  }
}
