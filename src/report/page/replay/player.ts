import { button, html, isOnControl, isTyping } from '../dom.js';

const MS_PER_HOUR = 450;
const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];
/** All the replays of the page share one speed. */
let speed: number = 1;

/** The playback controls: the current hour, with its buttons, slider, speed and keys. */
export class Player {
  readonly controls: readonly HTMLElement[];
  hour: number = 0;
  private lastHour: number = 0;
  private timer: number | undefined;
  private readonly onHour: (hour: number) => void;
  private readonly slider: HTMLInputElement = html('input', { type: 'range', min: 0, 'aria-label': 'Hour' });
  private readonly readout: HTMLElement = html('output');
  private readonly play: HTMLButtonElement = button({ class: 'primary', title: 'Space' }, () => this.toggle(), 'Play');

  constructor(onHour: (hour: number) => void) {
    this.onHour = onHour;
    const back = button({ 'aria-label': 'Previous hour', title: 'Left arrow' }, () => this.jump(this.hour - 1), '←');
    const forward = button({ 'aria-label': 'Next hour', title: 'Right arrow' }, () => this.jump(this.hour + 1), '→');
    const speeds = html(
      'select',
      { 'aria-label': 'Speed', title: 'Speed' },
      ...SPEEDS.map((value) => html('option', { value }, `${value}×`)),
    );
    speeds.value = String(speed);
    speeds.addEventListener('change', () => {
      speed = Number(speeds.value);
      if (this.timer !== undefined) this.run();
    });
    this.slider.addEventListener('input', () => this.jump(this.slider.valueAsNumber));
    const scrubber = html('span', { class: 'scrubber' }, this.slider, this.readout);
    this.controls = [this.play, html('span', { class: 'joined' }, back, forward), scrubber, speeds];
  }

  setLength(lastHour: number, hour: number): void {
    this.lastHour = lastHour;
    this.slider.max = String(lastHour);
    this.readout.style.minWidth = `${7 + 2 * String(lastHour).length}ch`;
    this.jump(hour);
  }

  pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.play.textContent = 'Play';
  }

  /** Handles a playback key. Returns whether the key was handled. */
  press(event: KeyboardEvent): boolean {
    const { key, altKey, ctrlKey, metaKey } = event;
    if (altKey || ctrlKey || metaKey || isTyping(event)) return false;
    const hours: Record<string, number> = {
      ArrowLeft: this.hour - 1,
      ArrowRight: this.hour + 1,
      Home: 0,
      End: this.lastHour,
    };
    if (key in hours) this.jump(hours[key]);
    else if (key === ' ' && !isOnControl(event)) this.toggle();
    else return false;
    return true;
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

  private run(): void {
    clearInterval(this.timer);
    this.timer = window.setInterval(() => this.seek(this.hour + 1), MS_PER_HOUR / speed);
    this.play.textContent = 'Pause';
  }

  private toggle(): void {
    if (this.timer !== undefined) return this.pause();
    if (this.hour === this.lastHour) this.seek(0);
    this.run();
  }
}
