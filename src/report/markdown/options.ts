import type { LineLink } from './inline.js';

export interface MarkdownOptions {
  readonly lineLink?: LineLink;
  /** The address of a rule's page. Without one, the report names the command that prints it. */
  readonly ruleLink?: (rule: string) => string | undefined;
  /** In UTF-8. Default: GitHub's limit for a check run's summary. */
  readonly maxBytes?: number;
  /** How a reader asks for the id fixes (no rule) or for one rule's fix. Default: `holdfast fix`. */
  readonly fixCommand?: (rule?: string) => string;
  /** Paragraphs of trusted Markdown, shown under the verdict. */
  readonly notes?: readonly string[];
}
