import { readFileSync } from 'node:fs';
import { Ajv, type ValidateFunction } from 'ajv';
import options from './ajv-options.json' with { type: 'json' };

const ajv = new Ajv(options);

/**
 * The validator of `schemas/<name>.schema.json`.
 * The build replaces this module with the same validators compiled ahead of time, so that a check never loads ajv.
 */
export function validator(name: string): ValidateFunction {
  if (!ajv.getSchema(name)) {
    ajv.addSchema(
      JSON.parse(readFileSync(new URL(`../../schemas/${name}.schema.json`, import.meta.url), 'utf8')),
      name,
    );
  }
  return ajv.getSchema(name) as ValidateFunction;
}
