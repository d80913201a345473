import { isApiId } from "../../model/api-id.ts";
import { type Coordinates, pythonVersion } from "../../model/coordinates.ts";
import type { Site, SiteApi } from "./model.ts";
import { catalogPath } from "./places.ts";

/** The keys of `language_targets` that stand for each language. */
const targetNames = {
  go: ["go"],
  typescript: ["typescript", "ts", "javascript", "npm"],
  python: ["python"],
  java: ["java", "kotlin", "maven"],
  rust: ["rust", "cargo"],
};
type Language = keyof typeof targetNames;

export function publishes({ languages }: Site, language: Language): boolean {
  return languages.length === 0 || targetNames[language].some((name) => languages.includes(name));
}

interface Snippet {
  title: string;
  code: string;
  /** Names stand in backticks. */
  note?: string;
}

/** The ways to depend on an API's current version. */
export function snippetsOf(site: Site, api: SiteApi): Snippet[] {
  const { id, version = "" } = api.entry;
  // Readers paste these into a shell.
  if (!isApiId(id) || !/^[\w.+-]*$/.test(version)) return [];
  const catalog = site.url === undefined ? "" : ` --catalog ${site.url}${catalogPath}`;
  const pin = { title: "CLI", code: `api-steward add ${id}${version && `@${version}`}${catalog}` };
  const packages = api.coordinates && version ? packageSnippets(api, api.coordinates, version) : [];
  return [pin, ...packages.filter(([language]) => publishes(site, language)).map(([, snippet]) => snippet)];
}

function packageSnippets(api: SiteApi, names: Coordinates, version: string): [Language, Snippet][] {
  const { go, npm, python, maven, cargo } = names;
  const bare = version.slice(1);
  const goTag = api.entry.id.replace(/[^/]+$/, version);
  const isGoTagged = api.releases.some(({ tag }) => tag === goTag);
  const goNote = `Import \`${go.import}\`.${isGoTagged ? "" : ` Go finds this version only by a tag named \`${goTag}\`.`}`;
  const pom = [
    "<dependency>",
    `  <groupId>${maven.group}</groupId>`,
    `  <artifactId>${maven.artifact}</artifactId>`,
    `  <version>${bare}</version>`,
    "</dependency>",
  ];
  const pip = `pip install ${python.distribution}==${pythonVersion(version)}`;
  return [
    ["go", { title: "Go", code: `go get ${go.module}@${version}`, note: goNote }],
    ["typescript", { title: "npm", code: `npm install ${npm.package}@${bare}` }],
    ["python", { title: "Python", code: pip, note: `Import \`${python.import}\`.` }],
    ["java", { title: "Maven", code: pom.join("\n"), note: `Import \`${maven.package}\`.` }],
    ["java", { title: "Gradle", code: `implementation("${maven.group}:${maven.artifact}:${bare}")` }],
    ["rust", { title: "Cargo", code: `cargo add ${cargo.crate}@${bare}` }],
  ];
}
