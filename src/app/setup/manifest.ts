import { parse } from 'yaml';
import text from '../../../app.yml?raw';

export interface Manifest {
  name: string;
  description: string;
  public: boolean;
  default_permissions: Record<string, string>;
  default_events: string[];
}

export function readManifest(): Manifest {
  return parse(text);
}
