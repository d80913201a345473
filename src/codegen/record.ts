// The file in each overlay that tells our files from everyone else's. It is a stored format.
import * as z from "zod";
import { StewardError } from "../model/errors.ts";
import { isObject } from "../model/json.ts";
import { leavesRoot, treePath } from "../workspace/paths.ts";

export const recordFile = ".api-steward.json";

/** The key `version` is the API's. */
const recordVersion = 1;

/** Files are deleted by these names, so none may lead elsewhere. */
const inside = z.string().refine((name) => treePath(name) !== "" && !leavesRoot(treePath(name)));

const schema = z.object({
  id: z.string(),
  urn: z.string().optional(),
  version: z.string().optional(),
  origin: z.enum(["own", "pin", "import", "release"]),
  package: inside,
  /** The command that gets the published package. */
  install: z.string(),
  /** The ids of the APIs whose packages it depends on. */
  needs: z.array(z.string()),
  files: z.array(inside),
  /** Where `link` has installed it. */
  links: z.array(z.string()),
});

export type OverlayRecord = z.output<typeof schema>;

export function parseRecord(file: string, text: string): OverlayRecord {
  const value = jsonIn(text);
  if (isObject(value) && Number(value.recordVersion) > recordVersion)
    throw new StewardError(
      "A later api-steward wrote this record. Upgrade api-steward, or delete its folder.",
      { file },
    );
  const { data } = schema.safeParse(value);
  if (data) return data;
  throw new StewardError(
    "This record of generated files is damaged. Delete its folder, and run `gen` again.",
    { file },
  );
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function recordText(record: OverlayRecord): string {
  return `${JSON.stringify({ recordVersion, ...record }, null, 2)}\n`;
}
