export interface Reply {
  status: number;
  /** Sent as JSON, unless it is a Buffer. */
  body?: unknown;
  headers?: Record<string, string | number>;
}

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const created = (body: unknown): Reply => ({ status: 201, body });
export const raw = (body: Buffer): Reply => ({
  status: 200,
  body,
  headers: { 'content-type': 'application/vnd.github.raw' },
});

/** GitHub saying no. Anything else that a handler throws is a fault in the stand-in. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly details: { errors?: object[]; headers?: Reply['headers'] } = {},
  ) {
    super(message);
  }

  get reply(): Reply {
    const { status, message, details } = this;
    return { status, headers: details.headers, body: { message, errors: details.errors, status: String(status) } };
  }
}

export function found<T>(value: T | undefined | null | false, message = 'Not Found'): T {
  if (!value) throw new Refusal(404, message);
  return value;
}

export function validationFailed(resource: string, message: string): Refusal {
  return new Refusal(422, 'Validation Failed', { errors: [{ resource, code: 'custom', message }] });
}
