import recommended from '../../policies/recommended.yml?raw';
import strict from '../../policies/strict.yml?raw';
import { Source } from '../syntax/source.js';
import { type PolicyFile, toPolicyFile } from './file.js';

const TEXTS = { recommended, strict };

export function preset(name: keyof typeof TEXTS): PolicyFile {
  return toPolicyFile(new Source(`policies/${name}.yml`, Buffer.from(TEXTS[name])).root);
}
