// Brightspace names each attempt's folder "userid-taskid - Name - date". A loose file has " - file" after that.
import type { ParsedName, Site } from './site.js';

const NAME =
  /^(?<folder>(?<owner>(?<id>\d+)-\d+) - (?<label>.+?) ?- (?<date>(?:(?! - ).)*\b20\d\d\b.*?))(?: - (?<file>.+))?$/s;
/** The first letters of each month's name, in English and French. */
const MONTHS = 'jan feb|f[eé]v mar(?!di) apr|avr ma[yi] jun|juin jul|juil aug|ao[uû] sep oct nov d[eé]c'
  .split(' ')
  .map((start) => new RegExp(`(?<!\\p{L})(${start})`, 'iu'));
/** Matches the time after the date, such as 905 PM, 21_05 or 21 h 05, with optional seconds. */
const TIME = /^\D*(?<hour>\d\d?)\D{0,3}(?<minute>\d\d)(?:\D(?<second>\d\d))?(?!\d)\s*(?:(?<half>[ap])\.?\s?m\b)?/i;
const YEAR_FIRST = /^(?<year>\d{4})\D(?<month>\d\d?)\D(?<day>\d\d?)(?<time>.*)$/;
const IN_WORDS = /^\D*(?<day>\d\d?)\D+(?<year>\d{4})(?<time>.*)$/;

/** Returns a timestamp for a date in the coach's locale, or NaN for an unknown or ambiguous one like 02-03-2026. */
function orderOf(date: string): number {
  const { year, month, day, time = '' } = (YEAR_FIRST.exec(date) ?? IN_WORDS.exec(date))?.groups ?? {};
  const clock = TIME.exec(time)?.groups;
  const { hour = 0, minute = 0, second = 0, half } = clock ?? {};
  const monthIndex = month ? Number(month) - 1 : MONTHS.findIndex((start) => start.test(date.normalize()));
  if (monthIndex < 0 || (/\d/.test(time) && !clock)) return NaN;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  return Date.UTC(Number(year), monthIndex, Number(day), hours, Number(minute), Number(second));
}

function parseName(name: string): ParsedName | undefined {
  const { owner, label, id, date, file } = NAME.exec(name)?.groups ?? {};
  return owner === undefined ? undefined : { owner, label, id, file, attempt: { date, order: orderOf(date) } };
}

export const brightspace: Site = {
  read: (listing) => ({ parsedNames: listing.map(({ name }) => parseName(name)) }),
  index: 'index.html',
  feedbackFolder: (name) => NAME.exec(name)?.groups?.folder,
};
