import type { Evaluation } from '../engine/evaluation.js';
import { present } from '../engine/present.js';
import type { Finding } from '../engine/result.js';

/** As much of a finding as a report over many commits has room for. */
export type Sighting = Pick<
  Finding,
  'rule' | 'level' | 'path' | 'line' | 'subject' | 'message' | 'fingerprint' | 'waived' | 'blocking' | 'locked'
>;

/** What a finding affects is left out, since working that out can mean reading a whole project. */
export async function sightings(evaluation: Evaluation): Promise<Sighting[]> {
  const { findings } = await present({ ...evaluation, impact: async () => () => [] });
  return findings.map(({ rule, level, path, line, subject, message, fingerprint, waived, blocking, locked }) => ({
    ...{ rule, level, path, line, subject, message },
    ...{ fingerprint, waived, blocking, locked },
  }));
}
