import { type Asset, NONE, type Problem } from '../../catalog/asset.js';
import type { Check } from '../../catalog/check.js';
import type { Column } from '../../catalog/column.js';
import type { Node } from '../../syntax/node.js';
import type { Described } from './columns.js';

/**
 * What a model and a source's table share. A large project has tens of thousands, and most runs ask little of most of
 * them, so they are classes that work a field out when it is read.
 */
export abstract class Dataset {
  protected constructor(
    protected readonly node: Node,
    protected readonly described: Described,
  ) {}

  get role(): Asset['role'] {
    return 'model';
  }

  get description(): string | undefined {
    return this.node.textOf('description');
  }

  get columns(): readonly Column[] {
    return this.described.columns;
  }

  get checks(): readonly Check[] {
    return this.described.checks;
  }

  get problems(): readonly Problem[] {
    return this.described.problems;
  }

  get entries(): Asset['entries'] {
    return NONE;
  }

  get traits(): Asset['traits'] {
    return NONE;
  }

  get links(): Asset['links'] {
    return NONE;
  }

  get slas(): Asset['slas'] {
    return NONE;
  }

  get patterns(): Asset['patterns'] {
    return NONE;
  }
}
