import { Repo, type Files } from "../../support/repo.ts";
import { check } from "../../support/run.ts";

export const record = (name: string, fields: unknown[], rest = {}) => ({
  type: "record",
  name,
  ...rest,
  fields,
});
export const field = (name: string, type: unknown, rest = {}) => ({ name, type, ...rest });
export const crate = (...fields: unknown[]) => record("Crate", fields, { namespace: "depot" });
export const withMode = (mode: string) => ({
  ".github/api-steward.yml": `avro:\n  compatibility: ${mode}\n`,
});

/** Commits `before`, writes `after` over it, and checks the difference. */
export function checkEdit(before: Files, after: Files) {
  return check(new Repo(before).write(after));
}

export type Pair = [before: object | string, after: object | string];

/** One repository serves all the pairs, each as an API in a folder of its own. */
export async function changesOfEach(pairs: Pair[], mode?: string, file = "crate.avsc") {
  const side = (at: 0 | 1) => Object.fromEntries(pairs.map((pair, index) => [`${index}/${file}`, pair[at]]));
  const { apis } = await checkEdit({ ...side(0), ...(mode && withMode(mode)) }, side(1));
  return pairs.map((_, index) => apis.find(({ path }) => path === `${index}/${file}`)!.changes);
}

export async function changesOf(before: Pair[0], after: Pair[1], mode?: string, file?: string) {
  return (await changesOfEach([[before, after]], mode, file))[0]!;
}

export const brief = (changes: readonly { impact: string; rule: string }[]) =>
  changes.map(({ impact, rule }) => `${impact} ${rule.replace("avro-", "")}`);
