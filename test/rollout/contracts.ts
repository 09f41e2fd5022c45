export const POLICY = '.github/holdfast.yml';

/** A data product contract. A column is its name, then any further keys: `email, classification: pii`. */
export function contract(name, columns, { metadata = [], sla = undefined } = {}) {
  return [
    'apiVersion: csa.microsoft.com/v1',
    'kind: DataProductContract',
    'metadata:',
    ...[`name: ${name}`, 'domain: lending', 'owner: lending@example.org', 'version: "1.0.0"', ...metadata].map(
      (line) => `  ${line}`,
    ),
    'schema:',
    '  columns:',
    ...columns.map((column) => `    - { type: string, nullable: false, name: ${column} }`),
    ...(sla ? [`sla: { ${sla} }`] : []),
    '',
  ].join('\n');
}

/** The files of a repository with one contract. */
export function loan(...columns) {
  return { 'products/loan.yaml': contract('lending.loan', columns) };
}
