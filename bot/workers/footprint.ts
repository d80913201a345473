import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Not so low that other work on the machine could starve a check into its time limit. */
const niceness = 5;

/** Files come and go while it counts. */
export async function measureFolder(folder: string): Promise<{ bytes: number; files: number }> {
  const names = await fs.readdir(folder, { recursive: true }).catch(() => []);
  const found = await Promise.all(
    names.map((name) => fs.lstat(path.join(folder, name)).catch(() => undefined)),
  );
  const sizes = found.flatMap((stats) => (stats?.isFile() ? [stats.size] : []));
  return { bytes: sizes.reduce((sum, size) => sum + size, 0), files: sizes.length };
}

/** What a process holds, with the git and buf that it has started. Only Linux tells: elsewhere this is 0. */
export async function memoryOf(pid: number): Promise<number> {
  const read = (file: string): Promise<string> => fs.readFile(`/proc/${pid}/${file}`, "utf8").catch(() => "");
  const [status, children] = await Promise.all([read("status"), read(`task/${pid}/children`)]);
  // Not the files that git maps, which the system can drop.
  const own = Number(/^RssAnon:\s+(\d+)/m.exec(status)?.[1] ?? 0) * 1024;
  const others = await Promise.all((children.match(/\d+/g) ?? []).map((child) => memoryOf(Number(child))));
  return others.reduce((sum, bytes) => sum + bytes, own);
}

/** Lets webhooks go before a worker. Where that is forbidden, they share alike. */
export async function lowerPriority(pid: number): Promise<void> {
  try {
    os.setPriority(pid, Math.max(os.getPriority(), niceness));
  } catch {
    return;
  }
  // Linux may share the processor out by session first, and each worker has its own. It takes ten such writes a second.
  const isBusy = (error: NodeJS.ErrnoException): boolean => error.code === "EAGAIN";
  while (await fs.writeFile(`/proc/${pid}/autogroup`, String(niceness)).catch(isBusy)) await sleep(100);
}
