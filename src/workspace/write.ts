import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../model/errors.ts";

type Content = string | Uint8Array;

/** A reader sees the old file or the new one, never half. A symlink stays one, and the file keeps its mode. */
export async function writeFileAtomically(file: string, content: Content): Promise<void> {
  await refuseDevice(file);
  const real = await fs.realpath(file).catch(() => file);
  const old = await fs.stat(real).catch(() => undefined);
  await withDraft(real, content, async (draft) => {
    if (old) await fs.chmod(draft, old.mode);
    await fs.rename(draft, real);
  }).catch((error) => refuse(real, error));
}

/** A rename would put a file in the place of `/dev/null`, and to read a pipe's old text would wait for ever. */
export async function refuseDevice(file: string): Promise<void> {
  const found = await fs.stat(file).catch(() => undefined);
  if (found && !found.isFile() && !found.isDirectory())
    throw new StewardError("Cannot be written: it is a pipe or a device. Name a file.", { file });
}

/** As `writeFileAtomically`, but a symlink is replaced and not followed, and a failure is Node's own. */
export async function replaceFile(file: string, content: Content, mode?: number): Promise<void> {
  await withDraft(file, content, (draft) => fs.rename(draft, file), mode);
}

/** As `writeFileAtomically`, but whatever already has that name is kept. Says whether it wrote. */
export async function writeNewFile(file: string, content: Content): Promise<boolean> {
  if (await fs.lstat(file).catch(() => undefined)) return false;
  return withDraft(file, content, async (draft) => {
    try {
      // Unlike a rename, both fail where the name is taken. Some file systems have no hard links.
      await fs.link(draft, file).catch(() => fs.copyFile(draft, file, fs.constants.COPYFILE_EXCL));
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw error;
    }
  }).catch((error) => refuse(file, error));
}

/** Whether a file is what a writer that was killed has left. */
export function isDraftFile(file: string): boolean {
  return /(^|\/)\.api-steward-[\da-f-]{36}\.tmp$/.test(file);
}

const causes: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EISDIR: "a folder has this name",
  ENOTDIR: "a file has the name of one of its folders",
  EEXIST: "a file has the name of one of its folders",
};

function refuse(file: string, error: NodeJS.ErrnoException): never {
  if (error.code === undefined) throw error;
  const cause = causes[error.code] ?? error.message;
  throw new StewardError(`Cannot be written: ${cause}. Mend that, and run again.`, { file });
}

async function withDraft<Result>(
  file: string,
  content: Content,
  publish: (draft: string) => Promise<Result>,
  mode?: number,
): Promise<Result> {
  const draft = path.join(path.dirname(file), `.api-steward-${randomUUID()}.tmp`);
  try {
    await fs.mkdir(path.dirname(file), { recursive: true });
    await fs.writeFile(draft, content, { flag: "wx", flush: true, mode });
    return await publish(draft);
  } finally {
    await fs.rm(draft, { force: true }).catch(() => undefined);
  }
}
