import type { ChangeFact } from "../../../model/change.ts";
import { groupBy } from "../../../model/memo.ts";
import type { Annotation } from "../buf/buf.ts";
import { isExempt } from "../buf/sections.ts";
import { ancestorsOf, elementsOf } from "../elements.ts";
import type { BufModule } from "../sources/buf-yaml.ts";
import { breakOf, type IsCanonical } from "./breaks.ts";
import { causesOf } from "./causes.ts";
import { bindingChanges } from "./http.ts";
import { overlookedRemovals } from "./overlooked.ts";
import { safeChanges } from "./safe-changes.ts";
import type { Versions } from "./subjects.ts";

interface Verdict {
  annotations: readonly Annotation[];
  /** The module whose `breaking` section buf went by. */
  judge?: BufModule;
  isCanonical: IsCanonical;
}

/** Every change to one API: buf's, and those that only the descriptors show. */
export function changesOf(versions: Versions, { annotations, judge, isCanonical }: Verdict): ChangeFact[] {
  const reported = causesOf(annotations, versions);
  const causes = [...reported, ...overlookedRemovals(versions, reported, judge)];
  const gone = new Set(
    causes.flatMap((it) => (/^(deleted|package)$/.test(it.aspect) ? [it.element.id] : [])),
  );
  const bindings = versions.before.own
    .flatMap(elementsOf)
    .filter((element) => element.kind === "RPC")
    .filter((rpc) => versions.after.get(rpc.id) || ![rpc, ...ancestorsOf(rpc)].some(({ id }) => gone.has(id)))
    .flatMap((rpc) => {
      const exempt = isExempt(judge, { name: rpc.file.name, package: rpc.file.descriptor.package });
      return bindingChanges(versions, rpc).filter(({ impact }) => impact === "safe" || !exempt);
    });
  const breaks = causes.map((cause) => breakOf(cause, versions, isCanonical));
  return merged([...breaks, ...bindings, ...safeChanges(versions, causes)]);
}

/** The files of a package repeat their options, so one edit to those shows in each of them. */
function merged(changes: readonly ChangeFact[]): ChangeFact[] {
  const groups = groupBy(changes, ({ rule, place, before, after }) =>
    JSON.stringify([rule, place, before, after]),
  );
  return [...groups.values()].flatMap((group) => {
    const operations = [...new Set(group.flatMap((change) => change.operations))].sort();
    return group.slice(0, 1).map((first) => ({ ...first, operations }));
  });
}
