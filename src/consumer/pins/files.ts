import type { Draft } from "../draft/draft.ts";
import { type ApiYaml, isApiManifest, readApiYaml } from "./api-yaml.ts";
import { lockBeside, readApxYaml, readLock } from "./apx.ts";
import type { FoundUse } from "./pin.ts";

export interface PinFiles {
  /** From `apx.lock` and `apx.yaml`. */
  apx: FoundUse[];
  apiYamls: ApiYaml[];
}

/** Reads every file of pins, in all modules. `apxFile` is an `apx.yaml` that may go by another name. */
export async function readPinFiles(draft: Draft, apxFile: string): Promise<PinFiles> {
  const apx = (await Promise.all((await draft.manifests(/(^|\/)apx\.lock$/)).map(readLock))).flat();
  const configs = draft.own.filter((file) => file === apxFile || /(^|\/)apx\.yaml$/.test(file));
  for (const file of configs) {
    const locked = apx.filter((use) => use.file === lockBeside(file));
    const text = (await draft.text(file)) ?? "";
    if (text.includes("dependencies")) apx.push(...(await readApxYaml({ file, text }, locked)));
  }
  const manifests = (await draft.manifests(/(^|\/)api\.yaml$/)).filter(({ text }) => isApiManifest(text));
  return { apx, apiYamls: await Promise.all(manifests.map(readApiYaml)) };
}
