import type { ApiSource, FormatOptions } from "../formats/format.ts";
import type { AvroMode } from "../model/avro-mode.ts";
import { type Config, defaultFailOn, spectralRulesetOf } from "../workspace/config/config.ts";
import { treePath } from "../workspace/paths.ts";
import { cappedHosts } from "./allowed-hosts.ts";
import { entryOf } from "./api.ts";
import { bothSides } from "./pairing.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** The configuration that judges breaks. Where that is the baseline's, the report says which edits must wait. */
export function judgingConfig(run: Run, baseline: Config): Config {
  if (run.request.judgedBy === "new") return run.head.config;
  const base = run.judge?.config ?? baseline;
  const [before, after] = [judgingKeys(base), judgingKeys(run.head.config)];
  const edited = Object.keys(before).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
  if (edited.length > 0) {
    const names = edited.map((key) => `\`${key}\``).join(", ");
    run.notices.add(
      `The edit to ${names} applies once merged: the baseline's configuration judged this change.`,
    );
  }
  return base;
}

function judgingKeys({ settings, apx }: Config): Record<string, unknown> {
  const {
    ignore,
    rules,
    avro,
    policy: ourPolicy,
    "fail-on": failOn = defaultFailOn,
    "allow-hosts": allowHosts,
  } = settings.values;
  const { module_roots, policy, tools, execution } = apx.values;
  return {
    ignore,
    rules,
    "fail-on": failOn,
    "allow-hosts": allowHosts,
    module_roots,
    "tools.buf.version": tools?.buf?.version,
    execution,
    avro,
    policy: [policy, ourPolicy],
  };
}

export async function formatOptions(
  run: Run,
  judge: Config,
  subjects: readonly Subject[],
): Promise<FormatOptions> {
  const ids = new Map<ApiSource, string | undefined>();
  for (const api of subjects.flatMap(bothSides)) {
    for (const source of api.sources) ids.set(source, api.id);
  }
  const goRoot = goImportRoot(run.head.config);
  return {
    allowHosts: cappedHosts(run, judge.settings.values["allow-hosts"] ?? []),
    spectralRuleset: await spectralRuleset(run, judge),
    forbiddenProtoOptions: judge.apx.values.policy?.forbidden_proto_options,
    jsonSchemaMode: judge.apx.values.policy?.jsonschema?.breaking_mode,
    parquetAdditiveOnly: judge.apx.values.policy?.parquet?.allow_additive_nullable_only,
    avroCompatibility: (source) => avroCompatibility(run, judge, subjects, source),
    buf: bufOptions(judge),
    protocols: run.request.protocols,
    judgedBy: judge === run.head.config ? "new" : "old",
    goImportPath: (source) => goRoot && ids.get(source) && `${goRoot}/${ids.get(source)}`,
  };
}

function avroCompatibility(
  run: Run,
  judge: Config,
  subjects: readonly Subject[],
  source: ApiSource,
): { mode: AvroMode; setting: string } | undefined {
  const subject = subjects.find((candidate) =>
    bothSides(candidate).some((api) => api.sources.includes(source)),
  );
  const isHeads = judge === run.head.config || !subject?.before;
  const api = isHeads ? subject?.api : subject.before;
  const choices = [
    ["apis[].avro.compatibility", api && entryOf(api, isHeads ? run.head.config : judge).avro?.compatibility],
    ["avro.compatibility", judge.settings.values.avro?.compatibility],
    ["policy.avro.compatibility", judge.apx.values.policy?.avro?.compatibility],
  ] as const;
  const [key, mode] = choices.find(([, choice]) => choice !== undefined) ?? [];
  return mode && { mode, setting: `${key}: ${mode}` };
}

function bufOptions({ apx, apxFolder }: Config): FormatOptions["buf"] {
  const { tools, execution } = apx.values;
  return {
    version: tools?.buf?.version?.replace(/^v/, ""),
    image: execution?.mode === "container" ? execution.container_image : undefined,
    toolsFolder: treePath(apxFolder, ".apx-tools"),
  };
}

/** The judge's choice, unless the change has moved that file away. */
async function spectralRuleset({ head }: Run, judge: Config): Promise<string | undefined> {
  const judged = spectralRulesetOf(judge);
  // A path that cannot be read is for OpenAPI's checker to report, and must not fail other formats.
  const kind = judged && (await head.tree.kindOf(judged).catch(() => undefined));
  return kind === "file" ? judged : spectralRulesetOf(head.config);
}

/** Only `apx.yaml` makes a Go path canonical: other repositories lay out their generated code as they like. */
function goImportRoot({ apx }: Config): string | undefined {
  const { import_root, source, org, repo } = apx.values;
  return (import_root ?? source?.repo ?? (org && repo && `github.com/${org}/${repo}`))?.replace(/\/$/, "");
}
