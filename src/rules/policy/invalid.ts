import type { Rule } from '../rule.js';
import { reportNotes } from './notes.js';

export const policyInvalid: Rule = {
  id: 'policy/invalid',
  level: 'error',
  summary: 'The change makes the policy file invalid.',
  why: 'Once it is merged, no pull request can be checked until the policy is repaired.',
  help: 'Correct the policy at this line.',
  review: (review) => reportNotes(review, 'invalid'),
};
