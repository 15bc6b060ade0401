import { checkCertificate, type CheckedCase, type Leaf } from '../../../problem/proof/certificate.js';
import { cellOf, type Park, type Square } from '../../../problem/park.js';
import { plural } from '../../../problem/text.js';
import { bundlePicture } from '../drawing/bundle-picture.js';
import type { PageTest } from '../data.js';
import { button, fill, html, type Child } from '../dom.js';
import { BoardViewport } from '../drawing/board-viewport.js';
import { unpack } from '../unpack.js';
import {
  describeAssumptions,
  describeBorder,
  describeBound,
  describeGroup,
  describeLeaf,
  nameRexes,
  rexesOnBorder,
} from './proof-wording.js';

const HOW_TO_READ = 'Each line is a way out, and a plan would have to cut them all in time.';
const HOW_TO_WEIGH = 'A thicker line carries more weight, and one drop can cut only so much.';

const paragraph = (text: string, className: string = ''): Child => html('p', { class: className }, text);

function dropdown(name: string, labels: readonly string[], first: number, onPick: (at: number) => void): Child {
  const select = html('select', {}, ...labels.map((label) => html('option', {}, label)));
  select.selectedIndex = first;
  select.addEventListener('change', () => onPick(select.selectedIndex));
  return labels.length > 1 && html('label', {}, name, select);
}

/** Explains why no plan captures every T-Rex. Nothing is drawn from a certificate until the page has checked it. */
export class WhyNotAll {
  readonly element: HTMLElement;
  readonly viewport: BoardViewport;
  private readonly park: Park;
  private readonly test: PageTest;
  private readonly sentence: HTMLElement = html('p', { class: 'sentence', role: 'status' });
  private readonly arithmetic: HTMLElement = html('p', { class: 'arithmetic', role: 'status' });
  private readonly leafChooser: HTMLElement = html('div', { class: 'words' });
  private readonly explanation: HTMLElement = html('div', { class: 'words' });
  private cases: readonly CheckedCase[] | undefined;
  private leaf: Leaf | undefined;

  constructor(park: Park, test: PageTest, onClose: () => void) {
    this.park = park;
    this.test = test;
    this.viewport = new BoardViewport(park, 'The routes that no plan can cut', (square) => this.describe(square));
    const heading = html('h2', {}, 'Why not all?', button({ class: 'small' }, onClose, 'Back to the reference'));
    this.element = html(
      'section',
      { class: 'card why' },
      heading,
      this.sentence,
      this.viewport.element,
      this.explanation,
    );
  }

  /** Opens on the case that shows why T-Rex `wanted` cannot be captured together with the reference's `held`. */
  async open(held: readonly number[], wanted: number | undefined): Promise<void> {
    const { park, test } = this;
    const border = rexesOnBorder(park);
    const onBorder = border.length > 0 && paragraph(describeBorder(border));
    if (test.best + border.length === park.rexes.length) return this.showMessage(describeBorder(border), border);
    if (test.certificate === undefined || test.certificate === 'too-large')
      return this.showMessage(this.withoutCertificate(), [], onBorder);
    try {
      this.cases ??= await this.check(test.certificate);
    } catch (error) {
      return this.showMessage(`This page checked the proof, and ${(error as Error).message}.`, [], onBorder);
    }
    const { cases } = this;
    const explains = ({ group }: CheckedCase, rex: number | undefined): boolean =>
      group.filter((one) => !held.includes(one) && one !== rex).length <= (rex === undefined ? 1 : 0);
    const [first = 0] = [wanted, undefined]
      .map((rex) => cases.findIndex((one) => explains(one, rex)))
      .filter((at) => at >= 0);
    const groups = cases.map(({ group }) => nameRexes(group));
    const proof = html(
      'div',
      { class: 'words' },
      dropdown('Group', groups, first, (at) => this.showCase(cases[at])),
      this.leafChooser,
      this.arithmetic,
      paragraph(HOW_TO_WEIGH, 'quiet'),
      paragraph(describeBound(cases.length, test.best)),
    );
    fill(
      this.explanation,
      paragraph(HOW_TO_READ),
      onBorder,
      paragraph('✓ This page has checked the whole proof.', 'checked'),
      html('details', {}, html('summary', {}, 'Show the proof'), proof),
    );
    this.showCase(cases[first]);
  }

  private async check(packed: string): Promise<readonly CheckedCase[]> {
    const { upperBound, cases } = checkCertificate(this.park, await unpack(packed));
    if (upperBound !== this.test.best) throw new Error(`it shows only that no plan captures more than ${upperBound}`);
    return cases;
  }

  private withoutCertificate(): string {
    const { certificate, optimal, best } = this.test;
    if (certificate)
      return `It is proven that no plan captures more than ${best}. The proof is too large for this page.`;
    if (optimal) return `The test set says that no plan captures more than ${best}, but has no certificate to show it.`;
    return `The reference captures ${best}, and that is not proven to be the most. A better plan may exist.`;
  }

  private showMessage(sentence: string, marked: readonly number[], ...more: Child[]): void {
    const rexes = this.park.rexes.map((_, rex) => (marked.includes(rex) ? 'escaped' : 'escaped faded'));
    this.viewport.board.draw(() => ({ marks: [], rexes }));
    this.sentence.textContent = sentence;
    fill(this.explanation, ...more);
  }

  private showCase(checkedCase: CheckedCase): void {
    const { leaves } = checkedCase;
    this.sentence.textContent = describeGroup(this.park, checkedCase);
    const showLeaf = (at: number): void => {
      const leaf = (this.leaf = leaves[at]);
      this.viewport.board.draw((detailed) => bundlePicture(this.park, checkedCase.group, leaf, detailed));
      this.arithmetic.textContent = describeLeaf(this.park, checkedCase, leaf);
    };
    const labels = leaves.map(({ assumptions }, at) => `${at + 1}. ${describeAssumptions(assumptions)}`);
    const split = `One picture is not enough for this group. Every plan fits one of ${leaves.length} branches, and fails there.`;
    fill(this.leafChooser, dropdown('Branch', labels, 0, showLeaf), leaves.length > 1 && paragraph(split));
    showLeaf(0);
  }

  private describe(square: Square): string[] {
    const cell = cellOf(this.park.size, square);
    if (this.park.obstacles[cell]) return ['obstacle'];
    if (!this.leaf) return [];
    const through = this.leaf.routes.filter(({ cells }) => cells.includes(cell));
    const weight = through.reduce((sum, route) => sum + route.weight, 0);
    return [
      through.length === 0
        ? 'on no route'
        : `${plural(through.length, 'route')}, weight ${weight} of ${this.leaf.weight}`,
    ];
  }
}
