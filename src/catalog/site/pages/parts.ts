// Small pieces that several pages use.
import { isApiId } from "../../../model/api-id.ts";
import { partsOfId } from "../../../model/coordinates.ts";
import type { Lifecycle } from "../../../model/lifecycle.ts";
import { type Content, type Html, markup } from "../html.ts";
import type { Site, SiteApi } from "../model.ts";
import { encodePath, type Link, pagePath } from "../places.ts";

const formatTitles = new Map([
  ["openapi", "OpenAPI"],
  ["asyncapi", "AsyncAPI"],
  ["proto", "Protobuf"],
  ["graphql", "GraphQL"],
  ["jsonschema", "JSON Schema"],
  ["avro", "Avro"],
  ["parquet", "Parquet"],
  ["typespec", "TypeSpec"],
  ["crd", "CRD"],
]);

export function formatTitle(format: string): string {
  return formatTitles.get(format) ?? format;
}

export function chip(lifecycle: Lifecycle): Html {
  return markup`<span class="chip ${lifecycle}">${lifecycle}</span>`;
}

/** Content that depends on the lifecycle. The script swaps it when the sunset date passes, with no new build. */
export function byLifecycle(
  { lifecycle, entry }: SiteApi,
  content: (lifecycle: Lifecycle) => Content,
): Content {
  const date = entry.sunset_date;
  if (date === undefined || lifecycle === "sunset") return content(lifecycle);
  return markup`<span data-until="${date}">${content(lifecycle)}</span><span data-after="${date}" hidden>${content("sunset")}</span>`;
}

export function time(date: string | undefined): Content {
  return date && markup`<time datetime="${date}">${date}</time>`;
}

/** Filled in by the script, so that it is right on the day that it is read. */
export function countdown(date: string): Html {
  return markup`<span class="countdown" data-countdown="${date}"></span>`;
}

/** An id with its name set off, which wraps after its slashes. */
export function idOf(id: string): Content {
  if (!isApiId(id)) return id;
  const { format, domain, name, line } = partsOfId(id);
  return markup`<span class="prefix">${format}/<wbr>${domain && markup`${domain}/<wbr>`}</span>${name}/${line}`;
}

/** A link to an API's page, or just its id where the catalog lacks it. */
export function apiLink(site: Site, id: string, link: Link): Html {
  const api = site.apis.get(id);
  return api ? markup`<a href="${link(pagePath(api.slug))}">${idOf(id)}</a>` : markup`<code>${id}</code>`;
}

export function sourceUrl({ repositoryUrl, entry, releases }: SiteApi): string | undefined {
  const tag = releases.find(({ version }) => version === entry.version)?.tag ?? "HEAD";
  const path = entry.path === "." ? "" : entry.path;
  return repositoryUrl && `${repositoryUrl}/tree/${encodePath(`${tag}/${path}`)}`;
}

/** It scrolls, so the keyboard must be able to reach it. */
export function codeBlock(code: Content): Html {
  return markup`<pre tabindex="0"><code>${code}</code></pre>`;
}

export function copyable(code: string, name: string): Html {
  return markup`<div class="copyable"><pre><code>${code}</code></pre><button type="button" data-copy aria-label="Copy ${name}" aria-live="polite" hidden>Copy</button></div>`;
}
