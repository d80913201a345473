// Turns a ruleset file into the definition that Spectral runs. A YAML or JSON one is data, and stays data.
import formats from "@stoplight/spectral-formats";
import functions from "@stoplight/spectral-functions";
import rulesets from "@stoplight/spectral-rulesets";
import { StewardError } from "../../../model/errors.ts";
import { isObject, type JsonObject, withoutBigints } from "../../../model/json.ts";
import { parseDocument } from "../../../workspace/document.ts";
import type { FormatContext } from "../../format.ts";
import { joinAddress } from "../address.ts";
import { NeedsCode, RulesetCode } from "./ruleset-code.ts";

const definitions = new WeakMap<FormatContext, Map<string, Promise<unknown>>>();

/** Throws NeedsCode where the ruleset would run code and the host runs none. */
export function loadRuleset(path: string, context: FormatContext): Promise<unknown> {
  const known = definitions.get(context) ?? new Map<string, Promise<unknown>>();
  const definition = known.get(path) ?? load(path, new RulesetCode(context), []);
  definitions.set(context, known.set(path, definition));
  return definition;
}

/** Not a SchemaError: the schema may be sound, and a broken ruleset must not pass as an old finding. */
export function brokenRuleset(file: string, error: unknown): StewardError {
  if (error instanceof StewardError && error.position) return new StewardError(error.reason, error.position);
  const { errors = [error] } = error as { errors?: unknown[] };
  const causes = errors.slice(0, 5).map((cause) => {
    const { message = String(cause), path } = cause as { message?: string; path?: unknown };
    return `${message.replace(/\.$/, "")}${Array.isArray(path) && path.length > 0 ? ` (at ${path.join(".")})` : ""}`;
  });
  const cure = error instanceof StewardError ? "" : " Correct the ruleset.";
  return new StewardError(`The Spectral ruleset cannot be run: ${causes.join("; ")}.${cure}`, { file });
}

interface Scope {
  address: string;
  code: RulesetCode;
  extendedBy: string[];
  functions: Map<string, unknown>;
}

async function load(address: string, code: RulesetCode, extendedBy: string[]): Promise<unknown> {
  if (extendedBy.includes(address)) throw new StewardError(`${address} extends itself. Break the circle.`);
  if (/\.[mc]?js$/i.test(address)) return code.importDefault(address);
  const text = await code.read(address);
  if (/^\s*(import|export)\s[^:]/m.test(text) && !/\.(ya?ml|json)$/i.test(address))
    return code.importDefault(address);
  const value = withoutBigints((await parseDocument(address, text)).value);
  if (!isObject(value)) throw new StewardError(`${address} is no ruleset. Give it \`extends\` or \`rules\`.`);

  const { functions: names, functionsDir = "functions", ...definition } = value;
  const scope: Scope = { address, code, extendedBy, functions: new Map(Object.entries(functions)) };
  for (const name of Array.isArray(names) ? names : []) {
    scope.functions.set(name, await code.importDefault(joinAddress(address, `./${functionsDir}/${name}.js`)));
  }
  return link(definition, scope);
}

/** Replaces the names in a ruleset or an override by the rulesets, formats and functions that they stand for. */
async function link(definition: unknown, scope: Scope): Promise<unknown> {
  if (!isObject(definition)) return definition;
  const linked = linkFormats(definition);
  if (definition.extends !== undefined) {
    const parents = [definition.extends].flat().map(async (entry: unknown) => {
      return Array.isArray(entry) ? [await extend(entry[0], scope), entry[1]] : extend(entry, scope);
    });
    linked.extends = await Promise.all(parents);
  }
  if (Array.isArray(definition.overrides)) {
    linked.overrides = await Promise.all(definition.overrides.map((override) => link(override, scope)));
  }
  if (isObject(definition.rules)) linked.rules = mapValues(definition.rules, (rule) => linkRule(rule, scope));
  if (isObject(definition.aliases)) {
    linked.aliases = mapValues(definition.aliases, (alias) => {
      if (!isObject(alias) || !Array.isArray(alias.targets)) return checkPaths(alias, scope);
      return { ...alias, targets: alias.targets.map((target) => linkRule(target, scope)) };
    });
  }
  return linked;
}

async function extend(name: unknown, { address, code, extendedBy }: Scope): Promise<unknown> {
  const builtIn = Object.entries(rulesets).find(([key]) => name === `spectral:${key}`);
  if (builtIn) return builtIn[1];
  if (typeof name !== "string" || name.startsWith("spectral:")) {
    throw new StewardError(`it extends \`${name}\`. Name spectral:oas, spectral:asyncapi, a file or a URL.`);
  }
  return load(await code.locate(name, address), code, [...extendedBy, address]);
}

function linkRule(rule: unknown, scope: Scope): unknown {
  if (!isObject(rule)) return rule;
  const linked = linkFormats(rule);
  checkPaths(rule.given, scope);
  const linkStep = (step: unknown): unknown => {
    if (!isObject(step) || typeof step.function !== "string") return step;
    checkPaths(step.field, scope);
    const implementation = scope.functions.get(step.function);
    if (implementation) return { ...step, function: implementation };
    throw new StewardError(
      `there is no function \`${step.function}\`. Correct the name, or list it under \`functions\`.`,
    );
  };
  if (rule.then !== undefined)
    linked.then = Array.isArray(rule.then) ? rule.then.map(linkStep) : linkStep(rule.then);
  return linked;
}

/** A JSONPath filter is evaluated as JavaScript, so it counts as code when it calls more than these. */
const harmlessCall =
  /\.(match|test|includes|indexOf|startsWith|endsWith|toLowerCase|toUpperCase|toString)\(/g;

function checkPaths(paths: unknown, { code, address }: Scope): unknown {
  for (const path of code.mayRun ? [] : [paths].flat()) {
    if (typeof path !== "string") continue;
    const rest = path.replace(harmlessCall, " !(");
    if (/`|(?<![[?(!&|/^]\s*)\(|\?\.|constructor|__proto__|prototype/.test(rest)) {
      throw new NeedsCode(`a JSONPath in ${address} calls a function`);
    }
  }
  return paths;
}

function linkFormats(owner: JsonObject): JsonObject {
  if (!Array.isArray(owner.formats)) return { ...owner };
  // Rulesets write `oas3.1` and `json-schema-2020-12` for `oas3_1` and `jsonSchemaDraft2020_12`.
  const simplify = (name: unknown): string => `${name}`.toLowerCase().replace(/[^a-z\d]|draft/g, "");
  const linked = owner.formats.map((name: unknown) => {
    const format = Object.entries(formats).find(([key]) => simplify(key) === simplify(name));
    if (!format)
      throw new StewardError(`there is no format \`${name}\`. Use one such as oas2, oas3 or oas3_1.`);
    return format[1];
  });
  return { ...owner, formats: linked };
}

function mapValues(object: JsonObject, map: (value: unknown) => unknown): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));
}
