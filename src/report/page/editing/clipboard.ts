import { button, html } from '../dom.js';

const CONFIRMATION_MS = 1500;

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served over plain HTTP, or in a frame, cannot use the Clipboard API.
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
    setTimeout(() => (element.textContent = label), CONFIRMATION_MS);
  };
  const element = button({ class: 'copy', 'aria-live': 'polite' }, () => void onClick(), label);
  return element;
}
