import { printableLines } from '../problem/text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\n': '&#10;' };

/** Text for XML or HTML, in an element or an attribute. XML forbids control characters even as entities. */
export function escapeMarkup(text: string): string {
  return printableLines(text).replace(/[&<>"\n]/g, (character) => ENTITIES[character]);
}
