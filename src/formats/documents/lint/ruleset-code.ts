import { createRequire, isBuiltin } from "node:module";
import { isAbsolute, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import core from "@stoplight/spectral-core";
import formats from "@stoplight/spectral-formats";
import functions from "@stoplight/spectral-functions";
import parsers from "@stoplight/spectral-parsers";
import refResolver from "@stoplight/spectral-ref-resolver";
import rulesets from "@stoplight/spectral-rulesets";
import runtime from "@stoplight/spectral-runtime";
import { StewardError } from "../../../model/errors.ts";
import type { FormatContext } from "../../format.ts";
import { isDocumentPath, isUri, joinAddress, leavesTree } from "../address.ts";
import { fetchText } from "../remote.ts";

/** The ruleset needs JavaScript from the repository, and the host runs none. */
export class NeedsCode extends Error {}

/** Rulesets import these without installing them, as they do under Spectral's own command. */
const provided = new Map<string, unknown>(
  Object.entries({ core, formats, functions, parsers, "ref-resolver": refResolver, rulesets, runtime }).map(
    ([name, exports]) => [`@stoplight/spectral-${name}`, exports],
  ),
);

/** Runs a module on its first call, and gives its exports. */
type Module = () => unknown;

/** Reads a ruleset's files from the head's tree or an allowed host, and runs its JavaScript where that is allowed. */
export class RulesetCode {
  readonly mayRun: boolean;
  readonly #context: FormatContext;
  readonly #modules = new Map<string, Promise<Module>>();

  constructor(context: FormatContext) {
    this.#context = context;
    this.mayRun = context.host.runsRepositoryCode;
  }

  async read(address: string): Promise<string> {
    if (leavesTree(address))
      throw new StewardError(`${address} lies outside the repository. Commit a copy of it.`);
    if (isUri(address)) {
      return fetchText(address, this.#context.options.allowHosts).catch((error: StewardError) => {
        throw new StewardError(`it needs ${address}, but ${error.reason}`);
      });
    }
    const text = await this.#context.head.text(address);
    if (text === undefined)
      throw new StewardError(`there is no file ${address}. Correct the path, or commit the file.`);
    return text;
  }

  /** The address of a file or installed package that is named in the file at `from`. */
  async locate(name: string, from: string): Promise<string> {
    const { head } = this.#context;
    const address = joinAddress(from, name);
    if (isUri(address) || leavesTree(address)) return address;
    for (const path of [address, `${address}.js`, `${address}/index.js`])
      if (await head.read(path)) return path;
    if (name.startsWith(".")) return address;
    if (!this.mayRun) throw new NeedsCode(`it needs the package ${name}`);
    try {
      const { directory = "" } = head;
      return relative(directory, createRequire(join(directory, from)).resolve(name)).replaceAll("\\", "/");
    } catch {
      throw new StewardError(
        `it needs \`${name}\`, which is no file and no installed package. Run \`npm ci\` first.`,
      );
    }
  }

  async importDefault(address: string): Promise<unknown> {
    if (!this.mayRun) throw new NeedsCode(`${address} is JavaScript`);
    let exports = (await this.#prepare(address, []))();
    while (typeof exports === "object" && exports !== null && "default" in exports) exports = exports.default;
    return exports;
  }

  #prepare(address: string, importers: string[]): Promise<Module> {
    if (importers.includes(address)) throw new StewardError(`${address} imports itself. Break the circle.`);
    const module = this.#modules.get(address) ?? this.#compile(address, importers);
    this.#modules.set(address, module);
    return module;
  }

  async #compile(address: string, importers: string[]): Promise<Module> {
    const { directory } = this.#context.head;
    if (
      directory &&
      isAbsolute(directory) &&
      /(^|\/)node_modules\//.test(address) &&
      !isUri(address) &&
      !isDocumentPath(address)
    ) {
      const installed: unknown = await import(pathToFileURL(join(directory, address)).href);
      const { default: main, ...named } = installed as Record<string, unknown>;
      return () => (Object.keys(named).length === 0 ? main : installed);
    }
    const text = await this.read(address);
    const script = /\.json$/i.test(address) ? `module.exports = ${text}` : await toCommonJs(address, text);

    // `require` cannot wait, so all that the script may ask for is read first. A failure counts only if it does ask.
    const imports = new Map<string, Module>();
    for (const [, name = ""] of script.matchAll(/\brequire\(["']([^"']+)["']\)/g)) {
      const rethrow =
        (error: unknown): Module =>
        () => {
          throw error;
        };
      imports.set(name, await this.#import(name, [...importers, address]).catch(rethrow));
    }
    let module: { exports: unknown } | undefined;
    return () => {
      if (module) return module.exports;
      module = { exports: {} };
      const run = compileFunction(script, ["module", "exports", "require"], { filename: address });
      run(module, module.exports, (name: string) => imports.get(name)?.());
      return module.exports;
    };
  }

  async #import(name: string, importers: string[]): Promise<Module> {
    if (provided.has(name)) return () => provided.get(name);
    if (isBuiltin(name)) return () => createRequire(import.meta.url)(name) as unknown;
    return this.#prepare(await this.locate(name, importers.at(-1) as string), importers);
  }
}

/** Node imports ES modules only from disk, so Rollup rewrites one, as it does for Spectral's own command. */
async function toCommonJs(address: string, text: string): Promise<string> {
  if (!/(^|[;}])\s*(import|export)\b/m.test(text)) return text;
  const { rollup } = await import("rollup");
  const entry = "\0ruleset";
  try {
    const bundle = await rollup({
      input: entry,
      treeshake: false,
      onwarn: () => undefined,
      plugins: [{ name: "tree", resolveId: (id) => ({ id, external: id !== entry }), load: () => text }],
    });
    return (await bundle.generate({ format: "cjs", exports: "named" })).output[0].code;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw new StewardError(`Not valid JavaScript: ${message}. Correct the syntax.`, {
      file: address,
      line: loc?.line,
    });
  }
}
