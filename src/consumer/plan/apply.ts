import fs from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import { writeFileAtomically } from "../../workspace/write.ts";
import type { FileEdit } from "../draft/draft.ts";

/** Writes all files or none: where one fails, those before it get their old content back. */
export async function writeEdits(root: string, edits: readonly FileEdit[]): Promise<void> {
  for (const { file, before } of edits) {
    const now = await fs.readFile(path.join(root, file)).catch(() => undefined);
    if (now && before ? !now.equals(before) : now !== before) {
      throw new StewardError(
        "It has changed since it was read, or is outside the sparse checkout. Nothing was written.",
        { file },
      );
    }
  }
  const written: FileEdit[] = [];
  try {
    for (const edit of edits) {
      await writeFileAtomically(path.join(root, edit.file), edit.after);
      written.push(edit);
    }
  } catch (error) {
    for (const { file, before } of written) {
      await (before ? writeFileAtomically(path.join(root, file), before) : fs.rm(path.join(root, file)));
    }
    if (!(error instanceof StewardError)) throw error;
    throw new StewardError(`${error.reason} No file was changed.`, {
      file: edits[written.length]?.file ?? "",
    });
  }
}
