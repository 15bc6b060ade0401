import { printableLines } from '../problem/text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\n': '&#10;' };

/** Escapes text for an XML or HTML element or attribute. XML forbids control characters, even as entities. */
export function escapeMarkup(text: string): string {
  return printableLines(text).replace(/[&<>"\n]/g, (character) => ENTITIES[character]);
}
