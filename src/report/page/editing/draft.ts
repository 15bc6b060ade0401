import type { PageTest } from '../data.js';

const MAX_UNDO_STEPS = 200;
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

/** The text of a plan that the user edits, with its undo history. The text lasts as long as the browser's tab. */
export class Draft {
  readonly submitted: string;
  private readonly key: string;
  private history: string[];
  private at: number;
  private wasTyped: boolean = false;

  constructor(key: string, submitted: string) {
    this.key = key;
    this.submitted = submitted;
    const stored = withStorage((storage) => storage.getItem(key));
    this.history = typeof stored === 'string' ? [submitted, stored] : [submitted];
    this.at = this.history.length - 1;
  }

  get text(): string {
    return this.history[this.at];
  }

  get isEdited(): boolean {
    return this.text !== this.submitted;
  }

  /** Consecutive `typed` changes are undone as one step. */
  change(text: string, typed: boolean = false): void {
    if (text === this.text) return;
    this.history = [...this.history.slice(0, typed && this.wasTyped ? this.at : this.at + 1), text].slice(
      -MAX_UNDO_STEPS,
    );
    this.goTo(this.history.length - 1);
    this.wasTyped = typed;
  }

  /** `by` is -1 for undo, and 1 for redo. */
  canStep(by: -1 | 1): boolean {
    return this.at + by in this.history;
  }

  step(by: -1 | 1): void {
    if (this.canStep(by)) this.goTo(this.at + by);
  }

  private goTo(at: number): void {
    this.at = at;
    this.wasTyped = false;
    withStorage((storage) => {
      // The older edit is removed first, so that it cannot come back if there is no room for the new edit.
      storage.removeItem(this.key);
      if (this.isEdited) storage.setItem(this.key, this.text);
    });
  }
}

/** A draft is keyed by its output and park, so a page that is regenerated with another output starts afresh. */
export function openDraft(submission: string, test: PageTest, submitted: string): Draft {
  const key = JSON.stringify(['blackout-draft-1', submission, test.name, hash(test.park), hash(submitted)]);
  const draft = drafts.get(key) ?? new Draft(key, submitted);
  drafts.set(key, draft);
  return draft;
}
