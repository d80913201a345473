import type { Upgrade } from "../choose.ts";
import { nearest } from "../ecosystems/folders.ts";

/** Whether an upgrade may touch a file. */
export type Scope = (file: string) => boolean;

/** Leaves out the folders whose pin is overridden, and the API's own schemas, where the repository has them. */
export function scopeOf({ pin, from, to }: Upgrade): Scope {
  const stated = pin.uses.filter(({ source }) => source !== "package");
  const overridden = stated.some(({ override }) => override) ? stated : [];
  const homes = [from, to].flatMap(({ packages }) => packages.flatMap(({ id }) => (id ? `/${id}/` : [])));
  const distinct = [...new Set(homes)];
  return (file) =>
    !distinct.some((home) => `/${file}`.includes(home)) &&
    !nearest(file, overridden).some(({ override }) => override);
}
