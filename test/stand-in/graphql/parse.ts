export type Arguments = Record<string, unknown>;

export type Selection =
  { alias: string; field: string; args: Arguments; selections: Selection[] } | { on: string; selections: Selection[] };

/** GraphQL reports errors in the body of a 200. */
export class QueryError extends Error {
  constructor(
    message: string,
    readonly type?: string,
  ) {
    super(message);
  }
}

/** Reads one operation and fills in its variables. Named fragments, directives and block strings are not read. */
export class Parser {
  readonly #tokens: string[];
  readonly #declared = new Map<string, unknown>();
  readonly #used = new Set<string>();

  constructor(query: string) {
    const tokens = query.match(/"(?:\\.|[^"\\])*"|#.*|\.\.\.|-?\w+|[^\s,]/g) ?? [];
    this.#tokens = tokens.filter((token) => !token.startsWith('#')).reverse();
  }

  operation(variables: Arguments): { mutation: boolean; selections: Selection[] } {
    const mutation = this.#skip('mutation');
    if ((mutation || this.#skip('query')) && /^\w/.test(this.#tokens.at(-1) ?? '')) this.#name();
    if (this.#skip('(')) this.#until(')', () => this.#declare(variables));
    const selections = this.#selections();
    if (this.#tokens.length > 0) throw this.#unexpected();
    const unused = [...this.#declared.keys()].find((name) => !this.#used.has(name));
    if (unused) throw new QueryError(`Variable $${unused} is declared but not used`);
    return { mutation, selections };
  }

  #declare(variables: Arguments): void {
    const name = this.#after('$', () => this.#name());
    const required = this.#after(':', () => this.#type());
    const fallback = this.#skip('=') ? this.#value() : undefined;
    const value = variables[name] ?? fallback;
    if (required && value === undefined) throw new QueryError(`Variable $${name} was provided invalid value`);
    this.#declared.set(name, value);
  }

  /** Whether the type is non-null. */
  #type(): boolean {
    if (this.#skip('[')) this.#until(']', () => this.#type());
    else this.#name();
    return this.#skip('!');
  }

  #selections(): Selection[] {
    return this.#after('{', () => this.#until('}', () => this.#selection()));
  }

  #selection(): Selection {
    if (this.#skip('...')) return { on: this.#after('on', () => this.#name()), selections: this.#selections() };
    const alias = this.#name();
    const field = this.#skip(':') ? this.#name() : alias;
    const args = this.#skip('(') ? this.#pairs(')') : {};
    return { alias, field, args, selections: this.#tokens.at(-1) === '{' ? this.#selections() : [] };
  }

  #pairs(end: string): Arguments {
    return Object.fromEntries(this.#until(end, () => [this.#name(), this.#after(':', () => this.#value())]));
  }

  #value(): unknown {
    if (this.#skip('{')) return this.#pairs('}');
    if (this.#skip('[')) return this.#until(']', () => this.#value());
    if (this.#skip('$')) {
      const name = this.#name();
      if (!this.#declared.has(name)) throw new QueryError(`Variable $${name} is used but not declared`);
      this.#used.add(name);
      return this.#declared.get(name);
    }
    const literal = /^(".*"|-?\d+|true|false|null)$/.test(this.#tokens.at(-1) ?? '');
    return literal ? JSON.parse(this.#tokens.pop() ?? '') : this.#name();
  }

  #name(): string {
    if (!/^[a-z_]/i.test(this.#tokens.at(-1) ?? '')) throw this.#unexpected();
    return this.#tokens.pop() ?? '';
  }

  #until<T>(end: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.#skip(end)) items.push(read());
    return items;
  }

  #after<T>(token: string, read: () => T): T {
    if (!this.#skip(token)) throw this.#unexpected();
    return read();
  }

  #skip(token: string): boolean {
    return this.#tokens.at(-1) === token && this.#tokens.pop() !== undefined;
  }

  #unexpected(): QueryError {
    return new QueryError(`Parse error on "${this.#tokens.at(-1) ?? 'end of file'}"`);
  }
}
