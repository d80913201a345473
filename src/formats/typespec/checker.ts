import type { Skipped } from "../../model/change.ts";
import { SchemaError } from "../../model/errors.ts";
import type { ApiSource, Checker, DiffOutcome, FormatContext, LintOutcome } from "../format.ts";
import { type Compilation, compile } from "./compile.ts";
import { diffProtocol, type Emitted } from "./diff.ts";
import { NotInstalled } from "./install.ts";
import { Origins } from "./origins.ts";
import {
  assertReadable,
  committedOutput,
  discovered,
  emitters,
  type Project,
  protocols,
  readProject,
} from "./project.ts";

interface Loaded {
  source: ApiSource;
  project: Project;
  /** Absent where the compiler could not run, and `whyNot` then says why. */
  compilation?: Compilation;
  whyNot?: string;
}

const withheld =
  "TypeSpec runs the repository's own code, which may not run here. Run the action on `pull_request` to compile it.";

export class TypeSpecChecker implements Checker<Loaded> {
  readonly #context: FormatContext;
  /** The head's entry that was loaded last. Its baseline is loaded next. */
  #entry?: string;

  constructor(context: FormatContext) {
    this.#context = context;
  }

  async load(source: ApiSource): Promise<Loaded> {
    const { host, head, root } = this.#context;
    const project = await projectOf(source);
    await assertReadable(project);
    if (!host.runsRepositoryCode) return { source, project, whyNot: withheld };
    const isHead = source.tree === head;
    if (isHead) this.#entry = project.entry;
    const emit = project.protocols.map((protocol) => emitters[protocol]);
    const workTree = root === undefined ? undefined : { root, tree: head, entry: this.#entry };
    try {
      return { source, project, compilation: await compile(project, { host, emit, workTree }) };
    } catch (error) {
      if (!(error instanceof NotInstalled)) throw error;
      // A baseline may need a package that the change has dropped.
      if ((await committed(project)).size === 0)
        throw isHead ? error : new SchemaError(error.reason, { file: project.entry });
      return { source, project, whyNot: error.reason };
    }
  }

  async lint({ project, compilation, whyNot }: Loaded): Promise<LintOutcome> {
    if (!compilation)
      return { findings: [], skipped: [{ check: "lint", reason: `Not compiled. ${whyNot}` }] };
    const findings = compilation.diagnostics.map(({ code, severity, message, about, file, line }) => ({
      rule: code,
      severity,
      message,
      place: `${about} ${message}`,
      file: file ?? project.entry,
      line: line ?? 1,
    }));
    return { findings };
  }

  async diff(before: Loaded, after: Loaded): Promise<DiffOutcome> {
    const whyNot = after.whyNot ?? before.whyNot;
    const sides = { old: await outputOf(before), new: await outputOf(after) };
    const reasons: string[] = [];
    const changes: DiffOutcome["changes"] = [];
    const skipped: Skipped[] = [];
    const spoken = protocols.filter((it) =>
      [before, after].some(({ project }) => project.protocols.includes(it)),
    );
    const wanted: readonly string[] = this.#context.options.protocols ?? spoken;
    if (wanted !== spoken)
      this.#context.notice(`Of what TypeSpec emits, only ${wanted.join(" and ")} was compared.`);
    if (spoken.length === 0) {
      const names = Object.values(emitters).join(", ");
      reasons.push(
        `It emits no contract that can be compared. List one of ${names} under \`emit\` in tspconfig.yaml.`,
      );
    }
    for (const protocol of spoken.filter((it) => wanted.includes(it))) {
      const lacks = async ({ project, compilation }: Loaded): Promise<boolean> =>
        !compilation &&
        project.protocols.includes(protocol) &&
        (await committedOutput(project, protocol)).length === 0;
      if ((await lacks(before)) || (await lacks(after))) {
        reasons.push(
          `The output of ${emitters[protocol]} is not committed on both sides, so it was not compared. ${whyNot}`,
        );
        continue;
      }
      if (whyNot) {
        const whose = after.whyNot
          ? "The committed output was judged"
          : "The baseline's committed output stood for it";
        this.#context.notice(
          `${after.project.entry} was not compiled. ${whose}, and may lag behind the source. ${whyNot}`,
        );
      }
      const outcome = await diffProtocol(protocol, sides, this.#context);
      changes.push(...outcome.changes);
      skipped.push(...outcome.skipped);
    }
    return {
      changes,
      skipped: [...skipped, ...reasons.map((reason): Skipped => ({ check: "breaking", reason }))],
    };
  }

  /** Its output, which is then an API of its own, is compared as that. */
  async excuseDeletion(source: ApiSource): Promise<string | undefined> {
    const project = await projectOf(source);
    const outputs = await Promise.all(
      project.protocols.map((protocol) => committedOutput(project, protocol)),
    );
    if (outputs.length === 0 || outputs.some((files) => files.length === 0)) return undefined;
    const kept = new Set(await this.#context.head.files());
    return outputs.flat().every((file) => kept.has(file)) ? "what it emitted is still there" : undefined;
  }
}

async function projectOf(source: ApiSource): Promise<Project> {
  return discovered.get(source) ?? readProject(source.tree, source.path);
}

async function committed(project: Project): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const protocol of project.protocols) {
    for (const file of await committedOutput(project, protocol))
      files.set(file, (await project.tree.text(file)) ?? "");
  }
  return files;
}

/** Without the files that are APIs of their own. */
async function outputOf({ source, project, compilation }: Loaded): Promise<Emitted> {
  const isApart = (file: string): boolean =>
    source.toolFiles.includes(file) && !source.outputs?.includes(file);
  const files = [...(compilation?.files ?? (await committed(project)))].filter(([file]) => !isApart(file));
  return { project, files: new Map(files), origins: compilation && new Origins(compilation.declarations) };
}
