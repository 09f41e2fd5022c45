import { type Asset, titleOf } from '../catalog/asset.js';
import { addTo, groupBy } from '../catalog/grouping.js';
import { hiddenIn, topic } from '../rules/topic.js';
import { listOf } from '../rules/wording.js';
import { placeKey } from '../syntax/place.js';
import { fingerprintOf, type Raised } from './raised.js';
import { type Bench, type Judged, judge, sternness } from './verdict.js';

/** One finding: a report, or several like ones under the first. */
export interface Folded extends Judged {
  readonly message: string;
  /** At least one. */
  readonly members: readonly Judged[];
}

/** The format of a file that the change deletes. Its assets may have moved into a new file that cannot be read. */
export type FormatIfDeleted = (path: string) => string | undefined;

/** Levels, waivers, then folding: one cause, one finding. */
export function settle(
  raised: readonly Raised[],
  bench: Bench,
  formatIfDeleted: FormatIfDeleted = () => undefined,
): Folded[] {
  const fold = (wholes?: Map<string, string>): Folded[] =>
    gather(dropEchoes(dropRepeats(judge(raised, { ...bench, wholes })), formatIfDeleted));
  const folded = fold();
  const wholes = new Map(
    folded.flatMap(({ members, fingerprint }) =>
      members.length > 1 ? members.map((member): [string, string] => [member.fingerprint, fingerprint]) : [],
    ),
  );
  return wholes.size > 0 ? fold(wholes) : folded;
}

/** A file that several dbt projects share is read once for each, and locked rules may run twice. */
function dropRepeats(judged: readonly Judged[]): Judged[] {
  const alike = groupBy(judged, ({ fingerprint, report }) => `${fingerprint} ${placeKey(report.at)}`);
  return [...alike.values()].map((copies) => copies.reduce((a, b) => (sternness(b) > sternness(a) ? b : a)));
}

function dropEchoes(judged: readonly Judged[], formatIfDeleted: FormatIfDeleted): Judged[] {
  const causes = new Map<string, Judged[]>();
  for (const one of judged) if (!one.waived) for (const cause of one.report.causes ?? []) addTo(causes, cause, one);
  const dropped = new Set<Judged>();
  const hiding = (asset: Asset | undefined, origin: string | undefined): string[] => {
    const format = origin && formatIfDeleted(origin);
    const files = [asset?.at.file, origin, format].flatMap((name) => (name ? hiddenIn(name) : []));
    return [...files, ...[asset, asset?.parent].flatMap((holder) => (holder ? topic(holder, 'hidden') : []))];
  };
  const topicsOf = ({ rule, report, origin }: Judged): string[] => [
    ...(report.follows ?? []),
    ...(rule.absence ? hiding(report.asset, origin) : []),
  ];
  // An echo may have echoes of its own. Two that follow each other must not both go.
  const leadsBack = (cause: Judged, echo: Judged): boolean =>
    dropped.has(cause) && topicsOf(cause).some((name) => echo.report.causes?.includes(name));
  for (const echo of judged) {
    const explained = topicsOf(echo).some((name) =>
      causes
        .get(name)
        ?.some((cause) => cause !== echo && sternness(cause) >= sternness(echo) && !leadsBack(cause, echo)),
    );
    if (explained) dropped.add(echo);
  }
  return judged.filter((one) => !dropped.has(one));
}

function gather(judged: readonly Judged[]): Folded[] {
  const groups = groupBy(judged, (one) => {
    const { rule, report, waived } = one;
    const key =
      report.group && (report.group.key ?? `${report.asset?.at.file} ${report.asset && titleOf(report.asset)}`);
    return key === undefined
      ? one
      : JSON.stringify([rule.id, report.group?.acrossLevels || sternness(one), waived, key]);
  });
  return [...groups.values()].flatMap((members): Folded[] => {
    const [first] = members.sort((a, b) => sternness(b) - sternness(a)) as [Judged];
    const { group } = first.report;
    if (!group || members.length < (group.from ?? 2))
      return members.map((one) => ({ ...one, message: one.report.message, members: [one] }));
    const items = [...new Set(members.map(({ report }) => report.group?.item as string))];
    const fingerprint = fingerprintOf(members.map((member) => member.fingerprint).sort());
    return [{ ...first, fingerprint, members, message: group.message(members.length, listOf(items)) }];
  });
}
