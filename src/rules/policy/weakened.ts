import type { Rule } from '../rule.js';
import { reportNotes } from './notes.js';

export const policyWeakened: Rule = {
  id: 'policy/weakened',
  level: 'warning',
  summary: 'The change lowers the policy. The change itself is still checked under the old one.',
  exceptions: 'An error where it tries to lower a rule that the organisation locks.',
  why: 'Later pull requests will be held to less.',
  help: 'Have whoever owns the policy review this.',
  *review(review) {
    yield* reportNotes(review, 'weakened');
    for (const report of reportNotes(review, 'unlocking')) {
      yield {
        ...report,
        level: 'error',
        help: 'Take it out, as it would have no effect. Only the organisation can relax a locked rule.',
      };
    }
  },
};
