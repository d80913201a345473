import type { ChangeFact, FindingFact, Rule, Skipped } from "../model/change.ts";
import type { AvroMode } from "../model/avro-mode.ts";
import type { DeadEnd } from "../model/errors.ts";
import type { Config } from "../workspace/config/config.ts";
import type { Host } from "../workspace/host.ts";
import type { Tree } from "../workspace/tree.ts";

/** One API's files in one tree, as discovery finds them: nothing has been parsed yet. */
export interface ApiSource {
  tree: Tree;
  /** Its root file, or its folder where it has no root file ("" is the tree's root). Unique in a format. */
  path: string;
  /** The files that are this API's own. */
  files: readonly string[];
  /** The other files that it reaches by reference or import, at any depth, missing ones included. */
  reaches: readonly string[];
  /** The tools' own configuration that bears on it, such as `buf.yaml`. An edit to it checks the API. */
  toolFiles: readonly string[];
  /** The committed contracts that are generated from it. They are judged through it, and are no APIs themselves. */
  outputs?: readonly string[];
  /** The YAML annotations that `generated:` in the settings applies to it. */
  annotations?: readonly string[];
  /** What it calls itself (a title, a package), by which a moved API is recognised. */
  name?: string;
  /** Its line, where the schema states one, as `v1beta1` in a protobuf package. */
  line?: string;
}

/** Its paths are those of the tree. */
export interface GeneratedEntry {
  listedIn: string;
  output: string;
  annotations: readonly string[];
}

export interface DiscoveryRequest {
  tree: Tree;
  /** The files that may be APIs: those in scope and not ignored. Any other can still be imported. */
  candidates: readonly string[];
  /** Candidates that are known to be of this format, however they look: a broken one must fail, not vanish. */
  declared: ReadonlySet<string>;
  /** The folder that the user named or works in ("" is the root): an import root where nothing else says. */
  folder: string;
  /** This tree's own `policy.openapi.spectral_ruleset`, as a path in it. */
  spectralRuleset?: string;
  /** Whether a file would be an API with an id in that format. A generated one then stays an API of its own. */
  hasId?(format: string, file: string): boolean;
  /** A source's first entry under `generated:` in the settings. */
  entryOf?(source: string): GeneratedEntry | undefined;
}

/** The configuration that formats heed. What judges a break is the baseline's. */
export interface FormatOptions {
  /** The hosts from which remote references may be fetched. */
  allowHosts: readonly string[];
  /** `policy.openapi.spectral_ruleset`, as a path in the tree. */
  spectralRuleset?: string;
  /** `policy.forbidden_proto_options`. */
  forbiddenProtoOptions?: readonly string[];
  /** `policy.jsonschema.breaking_mode`, where `apx.yaml` has it. Its default is strict. */
  jsonSchemaMode?: "strict" | "lenient";
  /** `policy.parquet.allow_additive_nullable_only`, where `apx.yaml` has it. Its default is true. */
  parquetAdditiveOnly?: boolean;
  /** The API's Avro mode and the setting that chose it, where one did. The default is BACKWARD. */
  avroCompatibility?(api: ApiSource): { mode: AvroMode; setting: string } | undefined;
  /** Which buf runs: `tools.buf.version` with no `v`, the image of `execution`, and APX's folder of tools in the tree. */
  buf?: { version?: string; image?: string; toolsFolder: string };
  /** `--protocol`: of what a schema-first source generates, only these are compared. */
  protocols?: readonly string[];
  /** Whose tool configuration (buf's `breaking` section) judges a break: in `check`, the baseline's. */
  judgedBy: "old" | "new";
  /** Two lines of one API are compared, so that `/v1/crates` and `/v2/crates` are one operation. */
  acrossLines?: boolean;
  /** The Go import path that the API's id asks for, where it has an id and the repository is known. */
  goImportPath(api: ApiSource): string | undefined;
}

export interface FormatContext {
  host: Host;
  options: FormatOptions;
  /** Every API, of either side, that may be loaded: a format that starts a program can batch them. */
  apis: readonly ApiSource[];
  /** The head's tree. Its lint rulesets apply to both sides, so that old findings are known as old. */
  head: Tree;
  /** The repository's folder on disk, whose installed packages serve every version. */
  root?: string;
  /** A head's schema as each release of its line had it, oldest first. These are not among `apis`. */
  released?(api: ApiSource): Promise<{ version: string; source: ApiSource }[]>;
  /** Adds a warning about the run as a whole to the report. */
  notice(message: string): void;
}

/** One version of the repository, to be held against a policy that may be another version's. */
export interface RepositoryRequest {
  tree: Tree;
  config: Config;
  judge: Config;
  /** Whether a file is among those that the user asked about. */
  covers(file: string): boolean;
}

export interface LintOutcome {
  findings: FindingFact[];
  skipped?: Skipped[];
}

export interface DiffOutcome {
  changes: ChangeFact[];
  skipped?: Skipped[];
}

export interface Operation {
  /** As in a change's `operations`. */
  name: string;
  /** What consumers call it, such as its `operationId`. */
  ids: string[];
}

/** One part of a contract, for a reader. */
export interface Definition {
  name: string;
  file: string;
  text: string;
}

/** One run's work in one format. A StewardError from any method fails that API alone. */
export interface Checker<Loaded = unknown> {
  /** Throws a SchemaError for whatever would make a comparison impossible. Given `deadEnds`, it may put those there instead. */
  load(api: ApiSource, deadEnds?: DeadEnd[]): Promise<Loaded>;
  lint(api: Loaded): Promise<LintOutcome>;
  /** The violations of `options`' policy. Where lint finds the same, it is reported once, as policy. */
  policy?(api: Loaded): Promise<LintOutcome>;
  diff(before: Loaded, after: Loaded): Promise<DiffOutcome>;
  operations?(api: Loaded): Operation[];
  /** An operation, by its name, and all that it uses, nearest first. */
  definitions?(api: Loaded, operation: string): Promise<Definition[]>;
  /**
   * For an API that the head no longer has: why that breaks no promise (the format's own configuration
   * ignores it, or all of it lives on in other APIs), or undefined where its deletion is a break.
   */
  excuseDeletion?(before: ApiSource): Promise<string | undefined>;
  close?(): Promise<void>;
}

/** Importing a format must cost next to nothing: `open` imports its libraries. */
export interface Format {
  /** As in API ids and `--format`. */
  name: string;
  /** Whether a file of this name could be in this format. */
  claims(path: string): boolean;
  /** Whether a file that the user names is of this format, though discovery would pass it over. */
  claimsNamed?(path: string): boolean;
  /** A root file is still a whole schema once another uses it, though it is then no API of its own. */
  hasWholeParts?: true;
  /** A policy setting says what breaks in this format, so `policy check` compares it with the baseline. */
  hasCompatibilityMode?: true;
  discover(request: DiscoveryRequest): Promise<ApiSource[]>;
  open(context: FormatContext): Promise<Checker>;
  /** The violations in files that belong to no one API, such as `buf.gen.yaml`. */
  repositoryPolicy?(request: RepositoryRequest): Promise<FindingFact[]>;
  /** Its own rules. Those of outside tools (buf, Redocly, Spectral) keep their ids and are not listed. */
  rules(): Promise<readonly Rule[]>;
}
