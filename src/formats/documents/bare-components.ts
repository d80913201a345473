import type { Skipped } from "../../model/change.ts";
import { child, isObject } from "../../model/json.ts";
import type { DocumentSet } from "./document-set.ts";

/** For a baseline with no operation. Only operations are compared, so such a library would else pass unread. */
export function bareComponents({ root }: DocumentSet): Skipped[] {
  const components = child(root, "components");
  const lists = [child(root, "definitions"), child(components, "schemas"), child(components, "messages")];
  if (!lists.some((list) => isObject(list?.value) && Object.keys(list.value).length > 0)) return [];
  const reason =
    "The baseline has no operation to say whether its schemas are sent or received, so they were not compared here. They are in each API that refers to them.";
  return [{ check: "breaking", reason }];
}
