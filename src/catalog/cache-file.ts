// A cache's file is a line of JSON under its digest, so that a damaged one is never believed.
import fs from "node:fs/promises";
import { sha256 } from "../model/hash.ts";
import { writeFileAtomically } from "../workspace/write.ts";

/** Undefined where it is missing or damaged. */
export async function readCacheFile<Value>(file: string): Promise<Value | undefined> {
  const [check, json = ""] = (await fs.readFile(file, "utf8").catch(() => "")).split("\n");
  return check === sha256(json) ? (JSON.parse(json) as Value) : undefined;
}

export async function writeCacheFile(file: string, value: unknown): Promise<void> {
  const json = JSON.stringify(value);
  await writeFileAtomically(file, `${sha256(json)}\n${json}\n`);
}
