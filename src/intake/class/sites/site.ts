import type { TestNames } from '../../submission/outputs.js';

/** A file or folder at the top of a download. */
export interface DownloadEntry {
  readonly name: string;
  /** The start of a file's text; empty if it cannot be read. */
  head(): string;
}

/** What a site's name for a file or folder tells. */
export interface ParsedName {
  /** The same for all the parts of one student. */
  readonly owner: string;
  /** What the download calls the student. */
  readonly label: string;
  readonly id: string | null;
  /** The student's real name, where the label is only a user name. */
  readonly fullName?: string;
  /** The name that the student gave the file. A folder that the site made has none. */
  readonly file?: string;
  /** Not work to grade, but text typed into the site, or a receipt. */
  readonly aside?: 'text' | 'receipt';
  readonly late?: boolean;
  /** `order` is larger for a later attempt, and NaN if the date is not understood. */
  readonly attempt?: { readonly date: string; readonly order: number };
}

export interface ParsedListing {
  /** For each name, what it tells, if it is one of the site's. */
  readonly parts: readonly (ParsedName | undefined)[];
  /** The names may fit by chance. Believe them only if no student then has several programs. */
  readonly doubtful?: boolean;
}

export interface Site {
  read(listing: readonly DownloadEntry[]): ParsedListing;
  /** A file that the site adds to each download. */
  readonly index?: string;
  /** Undoes what the site did to the names of one student's files. */
  restoreNames?(files: readonly string[], tests: TestNames): string[];
  /** The folder in which the site takes feedback back, given a name from its download. */
  feedbackFolder?(name: string): string | undefined;
  /** For a site that reads no folders: how a page's name must start, if this name is of that student's file. */
  feedbackPrefix?(name: string, id: string): string | undefined;
}
