import type { ApiSource, Format, Operation } from "../../formats/format.ts";
import { formats } from "../../formats/registry.ts";
import { withoutLines } from "../../model/api-id.ts";
import type { ChangeFact } from "../../model/change.ts";
import { StewardError } from "../../model/errors.ts";
import type { Host } from "../../workspace/host.ts";
import { fileNameOf } from "../../workspace/paths.ts";
import type { Upgrade } from "../choose.ts";
import type { Consumer } from "../consumer.ts";
import { labelOf, type Listing } from "../upstream/listing.ts";
import { type Difference, forConsumer } from "./changes.ts";
import { type Contract, fetchContract, sourcesIn } from "./contracts.ts";
import type { Comparison, Declared } from "./impact.ts";
import { RenamedTree, type Renaming } from "./renamed-tree.ts";
import { numberingOf } from "./renumber.ts";

/** Fetches the pinned contract and the target's, and compares them. What cannot be done is a warning. */
export async function compareContracts(
  consumer: Pick<Consumer, "host" | "network" | "files">,
  upgrade: Upgrade,
): Promise<Comparison> {
  const { pin, from, to } = upgrade;
  const opened: Contract[] = [];
  const open = async (
    { id, contract }: Listing,
    version: string | undefined,
    ref?: string,
  ): Promise<Contract> => {
    if (!contract || !version) throw new StewardError(`No contract is listed for ${id}.`);
    const fetched = await fetchContract(consumer, contract, version, ref);
    opened.push(fetched);
    return fetched;
  };
  try {
    const format = formats.find(({ name }) => name === from.format);
    if (!format || from.format !== to.format)
      throw new StewardError(`${from.format} cannot be compared with ${to.format}.`);
    const { ref } = pin.uses.find((use) => use.ref && use.version === pin.version) ?? {};
    const [before, after] = [await open(from, pin.version ?? from.version, ref), await open(to, to.version)];
    const { declared, ...difference } = await differenceOf(format, before, after, consumer.host);
    const comparison = forConsumer(difference, pin.operationIds);
    return {
      ...comparison,
      declared,
      warnings: [...opened.flatMap(({ warning }) => warning ?? []), ...comparison.warnings],
    };
  } catch (error) {
    if (!(error instanceof StewardError)) throw error;
    const pair = `${labelOf(pin.id, pin.version)} was not compared with ${labelOf(to.id, to.version)}`;
    return {
      state: "unknown",
      changes: [],
      landmarks: [],
      warnings: [`${pair}, so what breaks is not known. ${error.message}`],
    };
  } finally {
    await Promise.all(opened.map((contract) => contract.close()));
  }
}

async function differenceOf(
  format: Format,
  before: Contract,
  after: Contract,
  host: Host,
): Promise<Difference & Pick<Comparison, "declared">> {
  let [olds, news] = [await sourcesIn(format, before), await sourcesIn(format, after)];
  const declared: Comparison["declared"] = [await declaredBy(olds), await declaredBy(news)];
  const [was, is] = declared.map((each) => each.package);
  const name: Renaming["name"] = was && is && was !== is ? [was, is] : undefined;
  if (format.name === "proto" || name) {
    const folder: Renaming["folder"] = format.name === "proto" ? [before.path, after.path] : ["", ""];
    const files = name && format.name === "proto" ? news.flatMap((source) => source.files) : [];
    const numbering = numberingOf(
      await Promise.all(files.map(async (file) => (await after.tree.text(file)) ?? "")),
    );
    olds = await sourcesIn(format, {
      tree: new RenamedTree(before.tree, { folder, name, numbering }),
      path: folder[1] || before.path,
    });
    news = await sourcesIn(format, {
      tree: new RenamedTree(after.tree, { folder: ["", ""] }),
      path: after.path,
    });
  }

  const gaps: string[] = [];
  const checker = await format.open({
    // Whoever trusts their own repository's plugins has said nothing of upstream's.
    host: { ...host, runsRepositoryCode: false },
    options: {
      allowHosts: [],
      jsonSchemaMode: "strict",
      judgedBy: "new",
      acrossLines: true,
      goImportPath: () => undefined,
    },
    apis: [...olds, ...news],
    head: news[0]?.tree ?? after.tree,
    notice: () => undefined,
  });
  const changes: ChangeFact[] = [];
  const operations: Operation[] = [];
  try {
    for (const old of olds) {
      const next = heirOf(old, olds, news);
      const loaded = await checker.load(old);
      const own = checker.operations?.(loaded) ?? [];
      operations.push(...own);
      if (!next) {
        const [file, place] = [old.path, old.name ?? ""];
        const message = `\`${old.name ?? fileNameOf(file)}\` was removed`;
        changes.push({
          rule: "schema-removed",
          impact: "breaking",
          message,
          place,
          file,
          line: 1,
          side: "old",
          operations: own.map((each) => each.name),
        });
        continue;
      }
      const current = await checker.load(next);
      const outcome = await checker.diff(loaded, current);
      changes.push(...outcome.changes);
      operations.push(...(checker.operations?.(current) ?? []).map((each) => ({ ...each, isNew: true })));
      gaps.push(...(outcome.skipped ?? []).map(({ reason }) => reason));
    }
  } finally {
    await checker.close?.();
  }
  return {
    format: format.name,
    changes,
    operations,
    gaps,
    name,
    declared: format.name === "proto" ? declared : undefined,
  };
}

function heirOf(
  old: ApiSource,
  olds: readonly ApiSource[],
  news: readonly ApiSource[],
): ApiSource | undefined {
  if (olds.length === 1 && news.length === 1) return news[0];
  const stem = ({ path }: ApiSource): string => withoutLines(fileNameOf(path).replace(/\.\w+$/, ""));
  return (
    news.find(({ path }) => path === old.path) ??
    news.find((next) => stem(next) === stem(old)) ??
    news.find(({ name }) => name !== undefined && name === old.name)
  );
}

async function declaredBy([source]: readonly ApiSource[]): Promise<Declared> {
  const file = source?.files.find((each) => /\.(proto|avsc|avpr|avdl)$/i.test(each));
  const text = (file && (await source?.tree.text(file))) ?? "";
  if (!/\.proto$/i.test(file ?? "")) return { package: /namespace"?\s*[:(]\s*"([\w.]+)"/.exec(text)?.[1] };
  const name = /^[\w.]+$/.exec(source?.name ?? "")?.[0];
  return {
    package: name,
    javaPackage: /^\s*option\s+java_package\s*=\s*"([\w.]+)"/m.exec(text)?.[1] ?? name,
  };
}
