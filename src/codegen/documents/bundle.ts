import { posix } from "node:path";
import type { DocumentSet } from "../../formats/documents/document-set.ts";
import { walkObjects } from "../../formats/documents/walk.ts";
import { StewardError } from "../../model/errors.ts";
import {
  child,
  escapePointer,
  isObject,
  type JsonObject,
  type Located,
  pointerKeys,
} from "../../model/json.ts";

/** Whether a value under these keys is a schema, or part of one. */
const schemaKeys =
  /\/(?:schema|payload)(?:\/|$)|^\/(?:components\/schemas|definitions)\/|messages?\/(?:[^/]+\/)?headers(?:\/|$)/;

const keyOf = ({ file, pointer }: Located): string => `${file}#${pointer}`;

/** Unlike structuredClone, this parts what YAML's aliases share. */
function copy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copy);
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]))
    : value;
}

/**
 * One document with no reference to another, so that no generator reads a file or a host by itself. A schema
 * from another file becomes a component, since generators name types after those. All else is written in place.
 */
export function bundle(set: DocumentSet): JsonObject {
  const document = copy(set.root.value) as JsonObject;
  const home = "swagger" in document ? "/definitions" : "/components/schemas";
  const hoisted: JsonObject = {};
  const taken = new Set<string>();
  /** The pointer, in the bundle, of what came from another file. */
  const places = new Map<string, string>();

  // An entry that only points to a file is where that file's content belongs, and what it is called.
  const components = child(set.root, "components");
  const sections = [
    ...["definitions", "channels", "servers"].map((key) => child(set.root, key)),
    ...Object.keys(components?.value ?? {}).map((key) => child(components, key)),
  ];
  for (const section of sections) {
    for (const name of isObject(section?.value) ? Object.keys(section.value) : []) {
      const entry = child(section, name) as Located;
      if (section?.pointer === home) taken.add(name.toLowerCase());
      const ref = child(entry, "$ref")?.value;
      const target = typeof ref === "string" ? set.resolve(ref, entry) : undefined;
      if (target && target.file !== set.root.file && !places.has(keyOf(target)))
        places.set(keyOf(target), entry.pointer);
    }
  }

  function hoist(target: Located): string {
    const last = pointerKeys(target.pointer).at(-1) ?? posix.parse(target.file).name;
    const stem = last.replace(/[^\w.-]/g, "_");
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}${count}`;
    taken.add(name.toLowerCase());
    const pointer = `${home}/${escapePointer(name)}`;
    places.set(keyOf(target), pointer);
    hoisted[name] = adopt(target, pointer, []);
    return pointer;
  }

  /** A copy of `source`, as it must read at the pointer `at` of the bundle. */
  function adopt(
    source: Located,
    at: string,
    inside: readonly string[],
    value = copy(source.value),
  ): unknown {
    const found: [JsonObject, Located][] = [];
    const shape = /\/(paths|properties|schemas|responses|channels|definitions)$/.test(at)
      ? "names"
      : "keywords";
    walkObjects({ ...source, value }, shape, (node, nodeShape, locate) => {
      if (typeof node.$ref === "string" || (nodeShape === "keywords" && (node.mapping ?? node.$id)))
        found.push([node, locate()]);
    });
    for (const [node, from] of found) {
      const here = at + from.pointer.slice(source.pointer.length);
      const placeOf = (target: Located): string | undefined =>
        target.file === set.root.file ? target.pointer : places.get(keyOf(target));
      // References are written anew from the root, so no other base may stay.
      if (typeof node.$id === "string") delete node.$id;
      for (const [name, ref] of Object.entries(isObject(node.mapping) ? node.mapping : {})) {
        const target = /[#/]|\.(json|ya?ml)$/.test(String(ref)) ? set.resolve(String(ref), from) : undefined;
        if (target) (node.mapping as JsonObject)[name] = `#${placeOf(target) ?? hoist(target)}`;
      }
      const target = typeof node.$ref === "string" ? set.resolve(node.$ref, from) : undefined;
      if (!target) continue;
      const place =
        placeOf(target) ??
        (schemaKeys.test(here) && !here.endsWith("/properties") ? hoist(target) : undefined);
      if (place !== undefined && place !== here) {
        node.$ref = `#${place.replaceAll("%", "%25")}`;
        continue;
      }
      if (inside.includes(keyOf(target)))
        throw new StewardError("This reference leads back to itself. Make what it names a component.", {
          file: from.file,
          line: set.lineOf(from),
        });
      // AsyncAPI's operations must name a channel's messages where the channel has them.
      if (/^\/channels\/[^/]+\/messages\/[^/]+$/.test(here)) places.set(keyOf(target), here);
      const content = adopt(target, here, [...inside, keyOf(target)]);
      delete node.$ref;
      if (isObject(content)) Object.assign(node, content, { ...node });
      else replaceAt(value, from.pointer.slice(source.pointer.length), content);
    }
    return value;
  }

  adopt(set.root, "", [], document);
  if (Object.keys(hoisted).length > 0) {
    const section = pointerKeys(home).reduce((parent, key) => (parent[key] ??= {}) as JsonObject, document);
    Object.assign(section, hoisted);
  }
  return document;
}

function replaceAt(root: unknown, pointer: string, value: unknown): void {
  const keys = pointerKeys(pointer);
  const last = keys.pop();
  const parent = keys.reduce((inner, key) => inner[key] as JsonObject, root as JsonObject);
  if (last !== undefined) parent[last] = value;
}
