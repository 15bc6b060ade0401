import { button, html } from '../dom.js';

const MS_SHOWN = 1500;

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served over plain HTTP, or in a frame, has only the older way.
    const field = html('textarea', { class: 'unseen', readonly: '' }, text);
    document.body.append(field);
    field.select();
    const copied = document.execCommand('copy');
    field.remove();
    return copied;
  }
}

export function copyButton(label: string, textOf: () => string): HTMLButtonElement {
  const onClick = async (): Promise<void> => {
    const copied = await copy(textOf());
    element.focus();
    element.textContent = copied ? '✓ Copied' : 'The browser did not allow it';
    setTimeout(() => (element.textContent = label), MS_SHOWN);
  };
  const element = button({ class: 'copy', 'aria-live': 'polite' }, () => void onClick(), label);
  return element;
}
