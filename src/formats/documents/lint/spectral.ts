import { posix } from "node:path";
import core from "@stoplight/spectral-core";
import refResolver from "@stoplight/spectral-ref-resolver";
import type { Severity, Skipped } from "../../../model/change.ts";
import { StewardError } from "../../../model/errors.ts";
import { escapePointer, stringifyJson } from "../../../model/json.ts";
import { parseDocument, type ParsedDocument } from "../../../workspace/document.ts";
import type { ApiSource, FormatContext } from "../../format.ts";
import { decodePercent, isUri } from "../address.ts";
import type { DocumentSet } from "../document-set.ts";
import { fetchText } from "../remote.ts";
import { refuseFanOut } from "./fan-out.ts";
import type { Problem } from "./problem.ts";
import { NeedsCode } from "./ruleset-code.ts";
import { brokenRuleset, loadRuleset } from "./ruleset.ts";

/** Spectral wants absolute paths. The tree's root goes by this one, deep enough for a folder's `../`. */
const root = `${"/tree".repeat(8)}/`;
const severities: Severity[] = ["error", "warning", "info", "info"];

interface Outcome {
  problems: Problem[];
  skipped: Skipped[];
}

/** Lint and policy ask the same question, and Spectral can take a minute to answer. */
const lastRuns = new WeakMap<DocumentSet, { rulesetPath: string; outcome: Promise<Outcome> }>();

/** Runs a ruleset of the head on one version of an API. */
export function runSpectral(
  api: ApiSource,
  documents: DocumentSet,
  context: FormatContext,
  rulesetPath: string,
): Promise<Outcome> {
  const last = lastRuns.get(documents);
  if (last?.rulesetPath === rulesetPath) return last.outcome;
  const outcome = run(api, documents, context, rulesetPath);
  lastRuns.set(documents, { rulesetPath, outcome });
  return outcome;
}

async function run(
  api: ApiSource,
  documents: DocumentSet,
  context: FormatContext,
  rulesetPath: string,
): Promise<Outcome> {
  refuseFanOut(documents);
  const main: ParsedDocument = {
    ...documents.root,
    lineOf: (pointer) => documents.lineOf({ file: api.path, pointer }),
  };
  const files = new Map([[root + api.path, main]]);

  // Spectral gets JSON of our own reading, so that encodings and YAML mean to it what they mean to the diff.
  async function read(uri: { href(): string }): Promise<string> {
    const source = uri.href();
    const file = isUri(source) ? source : posix.relative(root, decodePercent(source));
    const inTree = source.startsWith("/tree/") ? await api.tree.text(file) : undefined;
    const text = isUri(source) ? await fetchText(source, context.options.allowHosts) : inTree;
    if (text === undefined) throw new StewardError(`There is no file ${file}.`);
    const document = await parseDocument(file, text);
    files.set(decodePercent(source), document);
    return stringifyJson(document.value, 1);
  }

  try {
    const definition = await loadRuleset(rulesetPath, context);
    const resolvers = { file: { resolve: read }, http: { resolve: read }, https: { resolve: read } };
    const spectral = new core.Spectral({ resolver: new refResolver.Resolver({ resolvers }) });
    spectral.setRuleset(
      new core.Ruleset(definition, { severity: "recommended", source: root + rulesetPath }),
    );
    const input = new core.Document(stringifyJson(main.value), jsonParser, root + api.path);
    const results = await spectral.run(input, { ignoreUnknownFormat: true });
    // References were judged on loading, which knows `$id` and leaves examples alone.
    const problems = results
      .filter(({ code }) => code !== "invalid-ref" && code !== "parser")
      .map(({ code, severity, message, path, source }): Problem => {
        const { file, value, lineOf } =
          files.get(source ?? "") ?? files.get(decodePercent(source ?? "")) ?? main;
        const pointer = path.map((key) => `/${escapePointer(`${key}`)}`).join("");
        const document = { file, value, pointer: "" };
        return {
          rule: `${code}`,
          severity: severities[severity] ?? "info",
          message,
          document,
          pointer,
          line: lineOf(pointer),
        };
      });
    return { problems, skipped: [] };
  } catch (error) {
    if (!(error instanceof NeedsCode)) throw brokenRuleset(rulesetPath, error);
    const reason = `The Spectral ruleset ${rulesetPath} was not run: ${error.message}, and no code from the repository runs here. The api-steward action runs it.`;
    return { problems: [], skipped: [{ check: "lint", reason }] };
  }
}

/** Spectral's own parsers spend seconds on positions, which we have already. */
const jsonParser = {
  parse: (text: string) => ({ data: JSON.parse(text) as unknown, diagnostics: [], ast: {}, lineMap: [] }),
  getLocationForJsonPath: () => undefined,
  trapAccess: <Value>(value: Value) => value,
};
