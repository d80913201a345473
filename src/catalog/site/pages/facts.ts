import { isApiId } from "../../../model/api-id.ts";
import { type Content, type Html, markup } from "../html.ts";
import type { Site, SiteApi } from "../model.ts";
import { badgePath, encodePath, homePath, type Link, pagePath } from "../places.ts";
import { apiLink, byLifecycle, chip, copyable, formatTitle, sourceUrl } from "./parts.ts";

/** The side column of an API's page. */
export function facts(site: Site, api: SiteApi, link: Link): Html {
  const { entry } = api;
  const filter = (name: string, value: string, text = value): Html =>
    markup`<a href="${link(homePath)}?${name}=${encodeURIComponent(value)}">${text}</a> `;
  const source = sourceUrl(api);
  const rows: [string, Content][] = [
    ["Format", entry.format && filter("format", entry.format, formatTitle(entry.format))],
    ["Latest stable", entry.latest_stable],
    ["Latest prerelease", entry.latest_prerelease],
    ["Successor", entry.successor && apiLink(site, entry.successor, link)],
    ["Owners", entry.owners?.map((owner) => filter("owner", owner))],
    ["Tags", entry.tags?.map((tag) => filter("tag", tag))],
    ["Resource types", entry.resource_types?.join(", ")],
    ["Origin", entry.origin],
    ["Repository", entry.managed_repo],
    ["Upstream", [entry.upstream_repo, entry.upstream_path].filter(Boolean).join("/")],
    ["Source", source ? markup`<a href="${source}" rel="noreferrer">${entry.path}</a>` : entry.path],
    ["URN", api.coordinates?.urn],
  ];
  const list = rows.map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>\n`);
  return markup`<section class="card panel"><h2>About</h2><dl>${list}</dl></section>
${otherLines(site, api, link)}
<section class="card panel"><h2>Badge</h2>
<img src="${link(badgePath(api.slug))}" alt="${entry.version ?? "unreleased"}: ${api.lifecycle}" height="20">
${site.url && copyable(badgeMarkdown(site.url, api), "the badge’s Markdown")}
</section>`;
}

function badgeMarkdown(url: string, { slug }: SiteApi): string {
  const page = encodePath(pagePath(slug)).replace(/index\.html$/, "");
  return `[![API status](${url}${encodePath(badgePath(slug))})](${url}${page})`;
}

function otherLines(site: Site, { entry: { id } }: SiteApi, link: Link): Content {
  const family = id.replace(/[^/]+$/, "");
  const isSibling = (other: string): boolean =>
    other.startsWith(family) && other !== id && !other.includes("/", family.length) && isApiId(other);
  const items = [...site.apis.values()]
    .filter(({ entry }) => isSibling(entry.id))
    .map((other) => markup`<li>${apiLink(site, other.entry.id, link)} ${byLifecycle(other, chip)}</li>`);
  return (
    items.length > 0 && markup`<section class="card panel"><h2>Other lines</h2><ul>${items}</ul></section>`
  );
}
