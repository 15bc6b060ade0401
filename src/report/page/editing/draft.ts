import type { PageTest } from '../data.js';

const MAX_STEPS = 200;
const drafts: Map<string, Draft> = new Map();

/** FNV-1a. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value >>> 0).toString(36);
}

/** Storage can be full or forbidden. Edits then last only until the page is loaded again. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

/** The text of a plan as the user edits it. It lasts for as long as the browser's tab. */
export class Draft {
  readonly submitted: string;
  private readonly key: string;
  private steps: string[];
  private at: number;
  private wasTyped: boolean = false;

  constructor(key: string, submitted: string) {
    this.key = key;
    this.submitted = submitted;
    const stored = withStorage((storage) => storage.getItem(key));
    this.steps = typeof stored === 'string' ? [submitted, stored] : [submitted];
    this.at = this.steps.length - 1;
  }

  get text(): string {
    return this.steps[this.at];
  }

  get isEdited(): boolean {
    return this.text !== this.submitted;
  }

  /** A run of `typed` changes is one step to undo. */
  change(text: string, typed: boolean = false): void {
    if (text === this.text) return;
    this.steps = [...this.steps.slice(0, typed && this.wasTyped ? this.at : this.at + 1), text].slice(-MAX_STEPS);
    this.goTo(this.steps.length - 1);
    this.wasTyped = typed;
  }

  /** -1 is undo, and 1 is redo. */
  canStep(by: -1 | 1): boolean {
    return this.at + by in this.steps;
  }

  step(by: -1 | 1): void {
    if (this.canStep(by)) this.goTo(this.at + by);
  }

  private goTo(at: number): void {
    this.at = at;
    this.wasTyped = false;
    withStorage((storage) => {
      // First, so that an older edit cannot come back if there is no room for this one.
      storage.removeItem(this.key);
      if (this.isEdited) storage.setItem(this.key, this.text);
    });
  }
}

/** An edit belongs to one output on one park, so a page that is written again with another output starts afresh. */
export function openDraft(submission: string, test: PageTest, submitted: string): Draft {
  const key = JSON.stringify(['blackout-draft-1', submission, test.name, hash(test.park), hash(submitted)]);
  const draft = drafts.get(key) ?? new Draft(key, submitted);
  drafts.set(key, draft);
  return draft;
}
