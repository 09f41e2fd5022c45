import { LRUCache } from 'lru-cache';
import type { Report } from '../rules/rule.js';
import { Locator } from '../syntax/locator.js';
import { Node } from '../syntax/node.js';
import type { Place } from '../syntax/place.js';
import type { Source } from '../syntax/source.js';
import type { Evaluation } from './evaluation.js';
import type { Finding, Location } from './result.js';

const EXCERPT = 160;

/** Turns places into lines of head. */
export class Locations {
  /** Bounded, since a file's layout takes about a hundred times the room of its text. */
  private readonly locators = new LRUCache<string, Locator>({
    maxSize: 2 ** 21,
    sizeCalculation: ({ source }) => Math.min(source.text.length + 1, 2 ** 19),
  });

  constructor(private readonly evaluation: Pick<Evaluation, 'source' | 'isTouched'>) {}

  /** An annotation is only seen in a file that the change touches, so a report goes there if it can. */
  ofReport({ at, related = [] }: Report): Location {
    return this.of([at, ...related].find(({ file }) => this.evaluation.isTouched(file)) ?? at);
  }

  of(place: Place): Location {
    const locator = this.locator(place.file);
    const position = locator?.position(inHead(place, locator.source)) ?? {
      line: 1,
      column: 1,
      endLine: 1,
      endColumn: 1,
    };
    return { path: place.file, ...position };
  }

  excerpt({ path, line, column }: Location): Finding['excerpt'] {
    const text = this.locator(path)?.lines.line(line);
    if (!text) return null;
    const skipped = text.length > EXCERPT ? Math.max(column - 1 - EXCERPT / 4, 0) : 0;
    return { text: text.slice(skipped, skipped + EXCERPT), column: column - skipped };
  }

  private locator(path: string): Locator | undefined {
    const source = this.evaluation.source(path);
    if (source && !this.locators.has(path)) this.locators.set(path, new Locator(source));
    return this.locators.get(path);
  }
}

/** A place from base's version of a file holds in head only as far as its first index, since lists may have shifted. */
function inHead(place: Place, source: Source): Place {
  if (!(place instanceof Node)) return place;
  let root: Node = place;
  while (root.parent) root = root.parent;
  if (source.documents[Number(root.step)]?.value === root.value) return place;
  const index = place.steps.findIndex((step, depth) => depth > 0 && typeof step === 'number');
  return index < 0 ? place : { file: place.file, steps: place.steps.slice(0, index) };
}
