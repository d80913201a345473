import { isApiId } from "../model/api-id.ts";
import { partsOfId } from "../model/coordinates.ts";
import { StewardError } from "../model/errors.ts";
import { isObject, type JsonObject } from "../model/json.ts";
import { type Lifecycle, lifecycles, parseLifecycle, type PromiseLevel } from "../model/lifecycle.ts";
import { didYouMean } from "../model/suggest.ts";
import { type ParsedDocument, parseDocument } from "../workspace/document.ts";
import type { Catalog, CatalogEntry } from "./catalog.ts";

/** Reads a catalog, or throws a StewardError with the line and the cause. `file` names it in messages. */
export async function parseCatalog(file: string, text: string): Promise<Catalog> {
  return readCatalog(await parseDocument(file, text));
}

export function readCatalog(document: ParsedDocument): Catalog {
  const { file, value } = document;
  if (!isObject(value) || !("modules" in value)) {
    throw new StewardError("This is not an API catalog: it has no `modules` list.", { file });
  }
  const fields = new Fields(document, value, "");
  const version = fields.text("version") ?? "1";
  if (Number(version) !== 1) fields.fail("version", `is ${version}, and only version 1 can be read`);
  const modules = value.modules ?? [];
  if (!Array.isArray(modules)) return fields.fail("modules", "must be a list of APIs");
  return {
    version: 1,
    org: fields.text("org") ?? "",
    repo: fields.text("repo") ?? "",
    import_root: fields.text("import_root"),
    source_repo: fields.text("source_repo"),
    generated_by: fields.text("generated_by"),
    modules: modules.map((entry: unknown, index) =>
      readEntry(new Fields(document, isObject(entry) ? entry : {}, `/modules/${index}`)),
    ),
  };
}

function readEntry(fields: Fields): CatalogEntry {
  const id = fields.text("id") ?? fields.text("name") ?? fields.fail("id", "is missing from this entry");
  const parts = isApiId(id) ? partsOfId(id) : undefined;
  return {
    id,
    format: fields.text("format") ?? parts?.format ?? "",
    domain: fields.text("domain") ?? parts?.domain,
    api_line: fields.text("api_line") ?? parts?.line,
    description: fields.text("description"),
    version: fields.version("version"),
    latest_stable: fields.version("latest_stable"),
    latest_prerelease: fields.version("latest_prerelease"),
    lifecycle: fields.lifecycle("lifecycle"),
    compatibility: promiseLevels.find((level) => level === fields.text("compatibility")),
    production_use: fields.text("production_use"),
    successor: fields.text("successor"),
    sunset_date: fields.date("sunset_date"),
    path: fields.text("path") ?? id,
    tag_format: fields.text("tag_format"),
    tags: fields.list("tags"),
    owners: fields.list("owners"),
    resource_types: fields.list("resource_types"),
    origin: fields.text("origin"),
    managed_repo: fields.text("managed_repo"),
    upstream_repo: fields.text("upstream_repo"),
    upstream_path: fields.text("upstream_path"),
    import_mode: fields.text("import_mode"),
    derived: fields.text("derived"),
  };
}

const promiseLevels: PromiseLevel[] = ["none", "stabilizing", "full", "maintenance", "eol"];

/** The values of one mapping. An empty one counts as absent, as it does for APX. */
class Fields {
  readonly #document: ParsedDocument;
  readonly #values: JsonObject;
  readonly #pointer: string;

  constructor(document: ParsedDocument, values: JsonObject, pointer: string) {
    this.#document = document;
    this.#values = values;
    this.#pointer = pointer;
  }

  text(key: string): string | undefined {
    const value = this.#values[key] ?? "";
    if (typeof value === "object") this.fail(key, "must be text");
    return String(value).trim() || undefined;
  }

  list(key: string): string[] | undefined {
    const items: unknown[] = [this.#values[key] ?? []].flat();
    if (items.some((item) => typeof item === "object")) this.fail(key, "must be a list of names");
    return items.length > 0 ? items.map(String) : undefined;
  }

  version(key: string): string | undefined {
    return this.text(key)?.replace(/^(?=\d)/, "v");
  }

  lifecycle(key: string): Lifecycle | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const known = `is "${text}", and must be one of ${lifecycles.join(", ")}`;
    return parseLifecycle(text) ?? this.fail(key, known, didYouMean(text, lifecycles));
  }

  date(key: string): string | undefined {
    const text = this.text(key);
    const day = text?.match(/^\d{4}-\d\d-\d\d(?=$|[T ])/)?.[0];
    if (text === undefined || (day && new Date(day).toJSON()?.startsWith(day))) return day;
    return this.fail(key, `is "${text}", and must be a date written as YYYY-MM-DD`);
  }

  fail(key: string, problem: string, hint = ""): never {
    const { file } = this.#document;
    const line = this.#document.lineOf(`${this.#pointer}/${key}`);
    throw new StewardError(`\`${key}\` ${problem}.${hint}`, { file, line });
  }
}
