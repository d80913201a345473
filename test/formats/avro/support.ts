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

export async function changesOf(
  before: object | string,
  after: object | string,
  mode?: string,
  file = "crate.avsc",
) {
  const { apis } = await checkEdit({ [file]: before, ...(mode && withMode(mode)) }, { [file]: after });
  return apis[0]!.changes;
}

export const brief = (changes: readonly { impact: string; rule: string }[]) =>
  changes.map(({ impact, rule }) => `${impact} ${rule.replace("avro-", "")}`);
