// Where everything lies in the site. Users' names become paths only here.
import { isApiId } from "../../model/api-id.ts";
import { sha256 } from "../../model/hash.ts";
import type { Contract, ContractFile } from "./model.ts";

export const homePath = "index.html";
export const catalogPath = "catalog.yaml";
const repositoryFolder = ".well-known/api-repository";
export const repositoryIndexPath = `${repositoryFolder}/index.json`;

export function pagePath(slug: string): string {
  return `apis/${slug}/index.html`;
}

export function badgePath(slug: string): string {
  return `badges/${slug}.svg`;
}

/** Discovery skips `third_party`, so a site that is built inside its repository adds no APIs to it. */
export function contractFolder(slug: string, version: string): string {
  return `${repositoryFolder}/third_party/${slug}/${version}`;
}

export function digest(text: string | Buffer, length = 8): string {
  return sha256(text).slice(0, length);
}

function flattened(text: string): string {
  const words = text.match(/[a-z0-9]+/gi) ?? [];
  return [words.join("-").slice(0, 60), digest(text)].filter(Boolean).join("-");
}

/** Gives each id a folder of its own, on file systems that ignore case too. A well-formed id is its own. */
export function slugMaker(): (id: string) => string {
  const taken = new Set<string>();
  return (id) => {
    const isUsable = isApiId(id) && id.length < 200 && !taken.has(id.toLowerCase());
    taken.add(id.toLowerCase());
    return isUsable ? id : `_/${flattened(id)}`;
  };
}

const inertName = /\.(ya?ml|json|proto|tsp|avsc|avpr|avdl|parquet|graphqls?|gql|lock|work|mod|txt)$/i;
/** Some servers heed an extension that is not the last. */
const activeExtension = /\.([sxp]?html?|xht|xml|xslt?|svgz?|[mc]?js|php\d?|cgi|aspx?|jsp)\./i;
/** Some servers tell a file's type by how it starts, where they do not know its extension. */
const markup = /^\s*<[a-z!?]/i;

export function isPlainSegment(segment: string): boolean {
  return !/^(\.{0,2}|\.git)$|[\\:\p{Cc}]/iu.test(segment);
}

/** A contract's file keeps its path, so that references to it work, unless it could be served as a page. */
export function publishedPath(file: string, start: string): string {
  const segments = file.split("/");
  const name = segments.at(-1) ?? "";
  const isInert = inertName.test(name) && !activeExtension.test(name) && !markup.test(start);
  return isInert && segments.every(isPlainSegment) ? file : `${flattened(file)}.txt`;
}

export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

export type Link = (target: string) => string;

/** Makes the links of one page, which are relative so that the site works under any path. */
export function linksFrom(page: string): Link {
  const up = "../".repeat(page.split("/").length - 1);
  return (target) => up + encodePath(target);
}

/** A contract's file, from the folder of the API Repository's index. */
export function repositoryRef({ folder }: Contract, { publishedAs }: ContractFile): string {
  return encodePath(`${folder.slice(repositoryFolder.length + 1)}/${publishedAs}`);
}
