import fs from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import { writeFileAtomically } from "../../workspace/write.ts";
import type { FileEdit } from "../draft/draft.ts";
import { ecosystems } from "../ecosystems/registry.ts";

function turnOf({ file, isReferredTo }: FileEdit): number {
  if (ecosystems.some(({ manifests }) => manifests?.test(file))) return isReferredTo ? 1 : 2;
  if (/\.ya?ml$/.test(file)) return 3;
  return /(^|\/)apx\.lock$/.test(file) ? 4 : 0;
}

/**
 * What says that an upgrade is due comes after all that it leads to, so that a run that was killed can be run
 * again: code, shared versions from the top down, the manifests that name the package, and the pins.
 */
export function inWritingOrder(edits: readonly FileEdit[]): FileEdit[] {
  const depthOf = ({ file }: FileEdit): number => file.split("/").length;
  return edits.toSorted((a, b) => turnOf(a) - turnOf(b) || depthOf(a) - depthOf(b));
}

/** Writes all files or none: where one fails, those before it get their old content back. */
export async function writeEdits(root: string, unordered: readonly FileEdit[]): Promise<void> {
  const edits = inWritingOrder(unordered);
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
