import { familyOfId, lineOfId } from "../../../model/api-id.ts";
import { escapeRegExp } from "../../draft/splice.ts";
import type { Move } from "../ecosystem.ts";

const overlays = "internal/gen/go/";

/** Whether a folder is one that `gen` fills, which follows the pin and so is no override. */
export function isOverlay(folder: string): boolean {
  return folder.includes(overlays);
}

/** Where the overlay of the moved API will be, if `folder` is that of the old one. */
export function movedOverlay(folder: string, { from, to }: Move): string | undefined {
  if (!from.id || !to.id) return undefined;
  const line = lineOfId(from.id);
  const api = escapeRegExp(overlays + familyOfId(from.id));
  const [, start, hasLine, major] =
    new RegExp(`^(.*)${api}(/${line})?(?:@(v\\d+)\\S*?)?/?$`).exec(folder) ?? [];
  if (start === undefined || !(hasLine || major === line)) return undefined;
  return `${start}${overlays}${hasLine ? to.id : familyOfId(to.id)}${major ? `@${to.version}` : ""}`;
}
