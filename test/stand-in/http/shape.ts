import { Ajv, type ValidateFunction } from 'ajv';
import { Refusal } from './reply.js';

export const text = { type: 'string' };
export const filledText = { type: 'string', minLength: 1 };
export const flag = { type: 'boolean' };
export const objectId = { type: 'string', pattern: '^[0-9a-f]{40}$' };
export const time = {
  type: 'string',
  pattern: '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)$',
};
export const list = (items: object, limits: object = {}) => ({ type: 'array', items, ...limits });
export const record = (properties: object, required: string[] = []) => ({ type: 'object', properties, required });

/** A reader that gives a request's body if it fits a JSON Schema, and answers 422 if not. Adds the keyword `maxBytes`. */
export function shape<T>(schema: object): (body: unknown) => T {
  let fits: ValidateFunction<T> | undefined;
  return (body) => {
    fits ??= new Ajv({ meta: false, validateSchema: false, strict: false })
      .addKeyword({
        keyword: 'maxBytes',
        type: 'string',
        errors: false,
        error: { message: ({ schema: most }) => `must NOT have more than ${most} bytes` },
        validate: (most: number, value: string) => Buffer.byteLength(value) <= most,
      })
      .compile<T>(schema);
    if (fits(body)) return body;
    const reasons = (fits.errors ?? []).map((error) => `${error.instancePath || 'The body'} ${error.message}.`);
    throw new Refusal(422, `Invalid request.\n\n${reasons.join('\n')}`);
  };
}
