import type { Rule } from '../rule.js';
import { reportNotes } from './notes.js';

export const waiverExpired: Rule = {
  id: 'policy/waiver-expired',
  level: 'warning',
  summary: 'In an audit: a waiver in the policy is past its `until` date.',
  why: 'It covers nothing any more, though it reads as if it did.',
  help: 'Delete it, or agree a new date.',
  review: (review) => reportNotes(review, 'expired'),
};
