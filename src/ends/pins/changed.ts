import { type FoundUse, groupUses } from "../../consumer/pins/pin.ts";
import { withoutLines } from "../../model/api-id.ts";
import { folderOf } from "../../workspace/paths.ts";

export interface ChangedPin {
  use: FoundUse;
  previous?: FoundUse;
}

/** The pins that are new to their module, or at another version. One that only changes its folder is neither. */
export function changedPins(before: readonly FoundUse[], after: readonly FoundUse[]): ChangedPin[] {
  const [olds, news] = [byModule(before), byModule(after)];
  const gone = new Set(olds);
  const take = (matches: (old: FoundUse) => boolean): FoundUse | undefined => {
    const found = [...gone].find(matches);
    return found && gone.delete(found) ? found : undefined;
  };
  const isSame = (old: FoundUse, use: FoundUse): boolean => old.id === use.id && old.version === use.version;
  const isBeside = (old: FoundUse, use: FoundUse): boolean => folderOf(old.file) === folderOf(use.file);
  return news
    .filter((use) => !take((old) => isSame(old, use) && isBeside(old, use)))
    .filter((use) => !take((old) => isSame(old, use)))
    .map((use) => ({ use, previous: take((old) => isBeside(old, use) && old.id === use.id) }))
    .map(({ use, previous }) => ({
      use,
      previous: previous ?? take((old) => isBeside(old, use) && familyOf(old) === familyOf(use)),
    }));
}

/** A lock and its `apx.yaml` make one pin. An override takes nothing from a release, and is left out. */
function byModule(uses: readonly FoundUse[]): FoundUse[] {
  const folders = new Set(uses.map(({ file }) => folderOf(file)));
  return [...folders].flatMap((folder) =>
    groupUses(
      uses.filter(({ file, override }) => folderOf(file) === folder && override === undefined),
    ).flatMap(({ id, version, uses: places }) => {
      const place = places.find((each) => each.version === version);
      return place ? [{ ...place, id }] : [];
    }),
  );
}

function familyOf({ id, source }: FoundUse): string {
  return source === "api.yaml" ? id.replace(/:[^:]*$/, "") : withoutLines(id);
}
