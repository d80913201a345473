import { withoutCredentials } from "../../catalog/remote/access.ts";
import { StewardError } from "../../model/errors.ts";
import { isObject } from "../../model/json.ts";
import { isBlankYaml, parseDocument } from "../../workspace/document.ts";
import { refuseEmpty } from "../../workspace/mishaps.ts";
import type { Listing } from "./listing.ts";
import type { Places } from "./places.ts";
import { readEntry } from "./repository-entry.ts";

const fileOfEntries = /\.(json|ya?ml)$/i;

/** All entries of an API Repository: `<place>/index.json`, a file of entries, or a folder of them on GitHub. */
export async function readRepository(places: Places, place: string, today: string): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const file of await filesOf(places, place)) {
    listings.push(...(await places.read(file, (text) => parseEntries(file, text, today))));
  }
  return listings;
}

async function filesOf(places: Places, place: string): Promise<string[]> {
  const [, path = "", query = ""] = /^([^?]*?)\/*(\?.*)?$/s.exec(place) ?? [];
  if (fileOfEntries.test(path)) return [place];
  const names = places.contentsUrl(place)
    ? await places.read(place, (text) => namesIn(place, text))
    : ["index.json"];
  const chosen = names.includes("index.json")
    ? ["index.json"]
    : names.filter((name) => fileOfEntries.test(name));
  if (chosen.length === 0)
    throw new StewardError(`${withoutCredentials(place)} holds no index.json, and no file of entries.`);
  return chosen.map((name) => `${path || "."}/${encodeURIComponent(name)}${query}`);
}

async function namesIn(place: string, text: string): Promise<string[]> {
  const { value } = await parseDocument(withoutCredentials(place), text);
  return [value]
    .flat()
    .flatMap((item) => (isObject(item) && item.type === "file" ? [String(item.name)] : []));
}

async function parseEntries(place: string, text: string, today: string): Promise<Listing[]> {
  const file = withoutCredentials(place);
  refuseEmpty(file, text);
  const listings: Listing[] = [];
  let linesAbove = 0;
  let isRepository = false;
  for (const part of text.split(/^---(?=\s|$)/m)) {
    const padding = "\n".repeat(linesAbove);
    linesAbove += part.split("\n").length - 1;
    if (isBlankYaml(part)) continue;
    const { value, lineOf } = await parseDocument(file, padding + part);
    const isIndex = isObject(value) && "apis" in value;
    const list = isIndex ? (value.apis ?? []) : value;
    const entries = Array.isArray(list)
      ? list.map((entry, index) => ({ entry, at: `${isIndex ? "/apis" : ""}/${index}` }))
      : [{ entry: list, at: "" }];
    isRepository = Array.isArray(list) || (isObject(list) && "urn" in list);
    if (!isRepository) break;
    for (const { entry, at } of entries) {
      const fail = (key: string, problem: string): never => {
        throw new StewardError(`\`${key}\` ${problem}`, {
          file,
          line: lineOf(`${at}/${key.replaceAll(".", "/")}`),
        });
      };
      listings.push(readEntry(entry, { place, today, fail }));
    }
  }
  if (isRepository) return listings;
  throw new StewardError("This is not an API Repository: it has no `apis` list, and no entry with a `urn`.", {
    file,
  });
}
