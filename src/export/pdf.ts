// Writes a PDF of plain text, in fonts that every viewer has. CMS accepts a statement only as a PDF.

export interface Paragraph {
  readonly style: keyof typeof STYLES;
  /** The text, which must be Latin-1. Only the `code` style keeps its line breaks. */
  readonly text: string;
}

/** Lengths are in points. */
const PAGE = { width: 595, height: 842, margin: 56 };
const STYLES = {
  title: { font: 'Helvetica-Bold', size: 20, spaceAbove: 0 },
  heading: { font: 'Helvetica-Bold', size: 13, spaceAbove: 10 },
  text: { font: 'Helvetica', size: 10.5, spaceAbove: 5 },
  code: { font: 'Courier', size: 10, spaceAbove: 5 },
};
const LINE_HEIGHT = 1.25;
/** Matches one line of up to 98 characters, which is as much ordinary English as fits between the margins. */
const WRAPPED_LINE = /\S.{0,97}(?= |$)/g;

/** Escapes text as a PDF string. The file stays ASCII, so that its offsets are the same in characters and in bytes. */
function pdfString(text: string): string {
  return `(${text.replace(/[^ -~]|[()\\]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`)})`;
}

/** The drawing commands of each page. A paragraph is never split. */
function layOut(paragraphs: readonly Paragraph[]): string[] {
  const pages: string[][] = [];
  let y = 0;
  for (const { style, text } of paragraphs) {
    const { font, size, spaceAbove } = STYLES[style];
    const lines = style === 'code' ? text.split('\n') : (text.replaceAll('\n', ' ').match(WRAPPED_LINE) ?? []);
    y -= spaceAbove;
    if (y - lines.length * size * LINE_HEIGHT < PAGE.margin) {
      pages.push([]);
      y = PAGE.height - PAGE.margin;
    }
    for (const line of lines) {
      y -= size * LINE_HEIGHT;
      pages[pages.length - 1].push(`BT /${font} ${size} Tf ${PAGE.margin} ${y} Td ${pdfString(line)} Tj ET`);
    }
  }
  return pages.map((commands) => commands.join('\n'));
}

export function formatPdf(paragraphs: readonly Paragraph[]): string {
  const pages = layOut(paragraphs);
  const fonts = [...new Set(Object.values(STYLES).map(({ font }) => font))].map(
    (font) => `/${font} << /Type /Font /Subtype /Type1 /BaseFont /${font} /Encoding /WinAnsiEncoding >>`,
  );
  // Objects count from 1: the catalogue, the list of pages, then each page followed by its content.
  const objectNumberOf = (page: number): number => 3 + 2 * page;
  const kids = pages.map((_, page) => `${objectNumberOf(page)} 0 R`).join(' ');
  const shared = `/MediaBox [0 0 ${PAGE.width} ${PAGE.height}] /Resources << /Font << ${fonts.join('\n')} >> >>`;
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Kids [${kids}] /Count ${pages.length} ${shared} >>`,
    ...pages.flatMap((content, page) => [
      `<< /Type /Page /Parent 2 0 R /Contents ${objectNumberOf(page) + 1} 0 R >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ]),
  ];

  let body = '%PDF-1.4\n';
  let index = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [at, object] of objects.entries()) {
    index += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${body}${index}trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
}
