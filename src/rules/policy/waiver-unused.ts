import type { Rule } from '../rule.js';
import { reportNotes } from './notes.js';

export const waiverUnused: Rule = {
  id: 'policy/waiver-unused',
  level: 'notice',
  summary: 'In an audit: a waiver in the policy covers no finding.',
  why: 'It will let through a later change that nobody has looked at.',
  help: 'Delete it, unless the change that it is meant for is still to be merged.',
  review: (review) => reportNotes(review, 'unused'),
};
