/** It may open a list item, or be indented within one. */
const FENCE = /^[ \t]*(?:(?:[-+*]|\d{1,9}[.)])[ \t]+)?(`{3,}(?!.*`)|~{3,})/;
/** A code span, an HTML comment or an HTML block. In one pattern, so that whichever starts first hides the others. */
const ENCLOSED =
  /(?<!`)(`+)(?!`)(?:(?!\n\n).)*?(?<!`)\1(?!`)|<!--.*?(?:-->|$)|<(pre|code|blockquote)\b.*?(?:<\/\2>|$)/gis;

/** A comment's lines, so changed that none that GitHub shows as a quote or as code, or hides, starts with a slash. */
export function ownLines(body: string): string[] {
  let fence: string | undefined;
  let quoted = false;
  const lines = body
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/)
    .map((line) => {
      const mark = line.trim();
      if (fence) {
        if (mark.startsWith(fence) && /^ {0,3}(?:`+|~+)\s*$/.test(line)) fence = undefined;
        return '';
      }
      fence = FENCE.exec(line)?.[1];
      // A quote runs on to the next blank line, with or without its sign.
      quoted = !fence && mark !== '' && (quoted || mark.startsWith('>'));
      return fence || quoted || mark === '' ? '' : line;
    });
  return lines
    .join('\n')
    .replace(ENCLOSED, (enclosed) => enclosed.replaceAll('\n', '\n '))
    .split('\n');
}
