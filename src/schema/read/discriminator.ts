import { child, isObject, type Located } from "../../model/json.ts";
import type { Only, Schema } from "../constraints.ts";
import { mappingTarget } from "./dialects.ts";
import { entriesAt, listAt } from "./document.ts";
import { nameOf } from "./places.ts";
import type { Site } from "./site.ts";
import { statedTag, subtypesOf } from "./subtypes.ts";

/** A schema's own, or the one that all branches of its union inherit. An unmapped branch is tagged with its name. */
export function readDiscriminator(site: Site): Only<"discriminator"> | undefined {
  const { at, source, inPlace } = site;
  const listed = [...listAt(at, "oneOf"), ...listAt(at, "anyOf")];
  const owner = hasDiscriminator(at) ? at : commonParent(site, listed);
  const discriminator = child(owner, "discriminator");
  const property = (child(discriminator, "propertyName") ?? discriminator)?.value;
  if (typeof property !== "string" || !owner || !discriminator) return undefined;

  const branches = new Set(listed.map(inPlace));
  const mapping = entriesAt(discriminator, "mapping").map(
    ([tag, { value }]) => [tag, mappingTarget(source, value, owner)] as const,
  );
  const tags = new Map<string, Schema>();
  for (const [tag, target] of [...mapping, ...subtypesOf(source, owner)]) {
    if (target && (owner === at || branches.has(inPlace(target)))) tags.set(tag, inPlace(target));
  }
  const mapped = new Set(tags.values());
  for (const branch of branches) {
    const name = statedTag(branch.written?.at) ?? nameOf(branch.written?.at);
    if (name !== undefined && !mapped.has(branch) && !tags.has(name)) tags.set(name, branch);
  }
  return { is: "discriminator", property, tags, origin: { owner, keyword: "discriminator" } };
}

function hasDiscriminator({ value }: Located): boolean {
  return isObject(value) && value.discriminator !== undefined;
}

function commonParent({ partsOf }: Site, branches: Located[]): Located | undefined {
  const parentOf = (branch: Located): Located | undefined => partsOf(branch).find(hasDiscriminator);
  const [first, second] = branches;
  const parent = first && second && parentOf(first);
  return parent && branches.every((branch) => parentOf(branch)?.value === parent.value) ? parent : undefined;
}
