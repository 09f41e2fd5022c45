import { printable } from '../../report/terminal.js';

/** HTML that is safe to put in a page. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Every value is escaped unless it is markup already, so text cannot reach the page unescaped by an oversight. */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.reduce((done, part, index) => done + render(values[index - 1]) + part));
}

/** A link, where there is an address on the web to go to. */
export function link(label: Content, url: string | null | undefined): Markup {
  return url && /^https?:\/\//.test(url) ? html`<a href="${url}" rel="noreferrer">${label}</a>` : html`${label}`;
}

/** A heading that starts with `#` is that of a column of numbers. */
export function table(id: string, headings: readonly string[], rows: readonly Markup[]): Markup {
  const cells = headings.map((heading) =>
    heading.startsWith('#')
      ? html`<th scope="col" class="number">${heading.slice(1)}</th>`
      : html`<th scope="col">${heading}</th>`,
  );
  return html`<div class="table"><table id="${id}"><thead><tr>${cells}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

/** A cell that sorts by its number. Without one it is empty. */
export function numberCell(value: number | undefined, shown: Content = value?.toLocaleString('en')): Markup {
  return html`<td class="number${value ? '' : ' quiet'}" data-value="${value ?? -1}">${shown}</td>`;
}

/** A bar that is filled to a share of its length. The figure beside it is what a screen reader gets. */
export function bar(part: number, whole: number, tone: 'bad' | 'plain'): Markup {
  return html`<span class="bar ${tone}" aria-hidden="true"><span style="width:${share(part, whole)}"></span></span>`;
}

/** As a length in CSS. */
export function share(part: number, whole: number): string {
  return `${whole > 0 ? ((100 * part) / whole).toFixed(1) : 0}%`;
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === null || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
