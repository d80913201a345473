import { StewardError } from "../../model/errors.ts";
import type { ApiSource, Checker, DiffOutcome, FormatContext, LintOutcome, Operation } from "../format.ts";
import { Buf } from "./buf/buf.ts";
import { Checks } from "./buf/checks.ts";
import { Compiler } from "./buf/compiler.ts";
import { inSmallerBatches } from "./buf/halves.ts";
import { isExempt } from "./buf/sections.ts";
import { Comparer, type ProtoApi } from "./comparer.ts";
import { definitionsOf } from "./definitions.ts";
import { departures } from "./diff/moves.ts";
import { elementsOf } from "./elements.ts";
import { Judge } from "./judge.ts";
import { Linter } from "./linter.ts";
import { ForbiddenOptions } from "./policy/forbidden-options.ts";
import type { Home } from "./sources/homes.ts";
import { sourcesOf, type Unit } from "./sources/sources.ts";

export class ProtoChecker implements Checker<ProtoApi> {
  readonly #context: FormatContext;
  readonly #buf: Buf;
  readonly #compiler: Compiler;
  readonly #linter: Linter;
  readonly #comparer: Comparer;
  readonly #judge: Judge;
  #forbidden?: ForbiddenOptions;
  #units?: Promise<Map<ApiSource, Unit>>;

  constructor(context: FormatContext) {
    this.#context = context;
    this.#buf = new Buf(context);
    this.#compiler = new Compiler(this.#buf);
    const checks = new Checks(this.#buf, context);
    this.#linter = new Linter(checks, this.#compiler, context);
    this.#comparer = new Comparer(checks, context);
    this.#judge = new Judge(context);
  }

  async load(source: ApiSource): Promise<ProtoApi> {
    const unit = (await (this.#units ??= this.#startAll())).get(source) ?? (await unitOf(source));
    // A baseline with a broken buf.yaml is read as one with none, so that the file can be mended.
    if (unit.home.fault && source.tree === this.#context.head) throw unit.home.fault;
    return this.#compiled(source, unit);
  }

  async lint(api: ProtoApi): Promise<LintOutcome> {
    return this.#linter.lint(api, (await this.#homeAtHead(api.source)).module);
  }

  async policy({ unit, batch: { image } }: ProtoApi): Promise<LintOutcome> {
    const patterns = this.#context.options.forbiddenProtoOptions ?? [];
    if (patterns.length === 0) return { findings: [] };
    const forbidden = (this.#forbidden ??= new ForbiddenOptions(patterns));
    const files = unit.own.flatMap(({ name }) => image.get(name) ?? []);
    return { findings: files.flatMap((file) => forbidden.findingsIn(file, image)) };
  }

  async diff(before: ProtoApi, after: ProtoApi): Promise<DiffOutcome> {
    const { source } = after;
    const { destinations } = await departures(before.unit, source.tree, after.unit);
    const whole =
      destinations.length > 0 ? await this.#compiled(source, await unitOf(source, destinations)) : after;
    return this.#judge.under(before.unit.home, after.unit.home, (module) =>
      inSmallerBatches([before, whole], (old, current) => this.#comparer.compare(old, current, module)),
    );
  }

  operations({ unit, batch: { image } }: ProtoApi): Operation[] {
    const elements = unit.own.flatMap(({ name }) => image.get(name) ?? []).flatMap(elementsOf);
    return elements
      .filter(({ kind }) => kind === "RPC")
      .map(({ parent, descriptor: { name } }) => ({
        name: `${parent?.fullName}/${name}`,
        ids: [name, ...[".", "_", "/"].map((mark) => `${parent?.descriptor.name}${mark}${name}`)],
      }));
  }

  readonly definitions = definitionsOf;

  async excuseDeletion(source: ApiSource): Promise<string | undefined> {
    const unit = await unitOf(source);
    const ignoring = await this.#judge.under(unit.home, await this.#homeAtHead(source), async (module) =>
      unit.own.every((file) => isExempt(module, file)) ? module : undefined,
    );
    if (ignoring) return `${ignoring.file} exempts it from breaking checks`;

    const { head } = this.#context;
    const { destinations, lost } = await departures(unit, head);
    if (lost || destinations.length === 0) return undefined;
    try {
      const successor = { ...source, tree: head, files: destinations };
      const { changes, skipped = [] } = await this.diff(await this.load(source), await this.load(successor));
      if (skipped.length > 0 || changes.some(({ impact }) => impact === "breaking")) return undefined;
      return `all of it moved to ${destinations.join(", ")}`;
    } catch (error) {
      // What cannot be compared is not excused.
      if (error instanceof StewardError) return undefined;
      throw error;
    }
  }

  close(): Promise<void> {
    return this.#buf.close();
  }

  /** Both sides are compiled at once, as soon as anything is wanted. */
  async #startAll(): Promise<Map<ApiSource, Unit>> {
    const { apis, host } = this.#context;
    host.progress("Compiling protobuf");
    const units = new Map(await Promise.all(apis.map(async (api) => [api, await unitOf(api)] as const)));
    this.#compiler.start([...units.values()]);
    return units;
  }

  async #compiled(source: ApiSource, unit: Unit): Promise<ProtoApi> {
    return { source, unit, batch: await this.#compiler.batchOf(unit) };
  }

  /** The configuration that the head has for an API of either side. */
  async #homeAtHead(source: ApiSource): Promise<Home> {
    const { apis, head } = this.#context;
    const current = source.tree === head ? [source] : apis.filter(({ tree }) => tree === head);
    const counterpart =
      current.find(({ path }) => path === source.path) ??
      current.find(({ name }) => name !== undefined && name === source.name);
    const [sources, [file = ""]] = [await sourcesOf(head), (counterpart ?? source).files];
    const mirrored = counterpart ? file : sources.counterpartOf(file, await sourcesOf(source.tree));
    return sources.homeOf(mirrored ?? file);
  }
}

async function unitOf({ tree, files }: ApiSource, others: readonly string[] = []): Promise<Unit> {
  return (await sourcesOf(tree)).unitOf([...files, ...others]);
}
