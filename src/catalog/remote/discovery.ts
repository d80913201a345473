import { isObject } from "../../model/json.ts";
import { fetchCached, type Fetched } from "./cache.ts";
import { FetchError, type Http } from "./http.ts";
import { parsedJson } from "./registry.ts";

const perPage = 100;
const mostPages = 50;

/** The names of the container packages that may be catalogs. */
export function catalogPackages(http: Http, org: string): Promise<Fetched<string[]>> {
  const listOf = (kind: string): URL => {
    const path = `${kind}/${encodeURIComponent(org)}/packages?package_type=container&per_page=${perPage}`;
    return new URL(path, http.access.api.href.replace(/\/?$/, "/"));
  };
  const download = async (): Promise<{ text: string }> => {
    const names = (await list(http, listOf("orgs"))) ?? (await list(http, listOf("users")));
    if (!names) throw new FetchError("denied", "GitHub knows no such organisation or user.");
    return { text: JSON.stringify(names.filter((name) => /[-/]catalog$/.test(name)).sort()) };
  };
  const remote = { name: `the packages of ${org}`, url: listOf("orgs"), download };
  return fetchCached(http, remote, async (text) => JSON.parse(text) as string[]);
}

/** Undefined where there is no such owner. */
async function list(http: Http, url: URL): Promise<string[] | undefined> {
  const authorization = http.access.authorization(url);
  const needsToken = "GitHub lists them only for a token with the scope read:packages.";
  // No answer came, so a list from a run that had a token may stand in.
  if (!authorization) throw new FetchError("outage", needsToken);
  const names: string[] = [];
  for (let page = 1; page <= mostPages; page++) {
    url.searchParams.set("page", String(page));
    const reply = await http.send(url, { authorization, headers: { accept: "application/vnd.github+json" } });
    if (reply.status === 404) return undefined;
    if ([400, 401, 403].includes(reply.status)) throw new FetchError("denied", needsToken);
    if (!reply.ok) throw http.failure(reply, url);
    const packages = parsedJson(reply.body.toString());
    if (!Array.isArray(packages)) throw new FetchError("unusable", "The answer is not a list.");
    names.push(...packages.filter(isObject).map(({ name }) => String(name)));
    if (!reply.headers.get("link")?.includes('rel="next"')) return names;
  }
  throw new FetchError("unusable", `There are more than ${perPage * mostPages}.`);
}
