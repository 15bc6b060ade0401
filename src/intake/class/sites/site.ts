import type { TestNames } from '../../submission/outputs.js';

/** A file or folder at the top of a download. */
export interface DownloadEntry {
  readonly name: string;
  /** Returns the start of the file's text, or '' if it cannot be read. */
  head(): string;
}

/** The information in the name that a course site gave to a file or folder. */
export interface ParsedName {
  /** A key that is the same for all the files and folders of one student. */
  readonly owner: string;
  /** What the download calls the student. */
  readonly label: string;
  readonly id: string | null;
  /** The student's real name, where the label is only a user name. */
  readonly fullName?: string;
  /** The name that the student gave the file. A folder that the site made has none. */
  readonly file?: string;
  /** Set if the file is not to be graded, because it is text that was typed into the site, or a receipt. */
  readonly ungradedKind?: 'text' | 'receipt';
  readonly late?: boolean;
  /** `order` is larger for a later attempt, and NaN if the date is not understood. */
  readonly attempt?: { readonly date: string; readonly order: number };
}

export interface ParsedListing {
  /** For each entry of the listing, its parsed name, or undefined if the name is not in this site's format. */
  readonly parsedNames: readonly (ParsedName | undefined)[];
  /** Whether the names may match by chance. They are then trusted only if no student's files look like a class. */
  readonly isAmbiguous?: boolean;
}

export interface Site {
  read(listing: readonly DownloadEntry[]): ParsedListing;
  /** A file that the site adds to each download. */
  readonly index?: string;
  /** Undoes what the site did to the names of one student's files. */
  restoreNames?(files: readonly string[], tests: TestNames): string[];
  /** Returns the name of the folder in which the site expects feedback, given a name from its download. */
  feedbackFolder?(name: string): string | undefined;
  /**
   * For a site that reads no folders, returns the prefix that a feedback page's name needs. Returns undefined unless
   * `name` is a file of the student with this `id`.
   */
  feedbackPrefix?(name: string, id: string): string | undefined;
}
