import apiStyle from "../assets/api.css?raw";
import baseStyle from "../assets/base.css?raw";
import homeStyle from "../assets/home.css?raw";
import icon from "../assets/icon.svg?raw";
import partsStyle from "../assets/parts.css?raw";
import script from "../assets/site.js?raw";
import { type Content, type Html, markup } from "../html.ts";
import type { Site } from "../model.ts";
import { catalogPath, digest, homePath, type Link, repositoryIndexPath } from "../places.ts";

interface Asset {
  path: string;
  text: string;
  /** Changes with the text, so that no browser pairs a new page with an old style. */
  query: string;
}

function asset(name: string, text: string): Asset {
  return { path: `assets/${name}`, text, query: `?v=${digest(text)}` };
}

export const assets = {
  style: asset("site.css", baseStyle + partsStyle + homeStyle + apiStyle),
  script: asset("site.js", script),
  icon: asset("icon.svg", icon),
};

/** The browser itself holds the pages to asking nothing of any other host. */
const policy =
  "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";

interface Page {
  title: string;
  description?: string;
  link: Link;
  main: Content;
}

export function layout(site: Site, { title, description, link, main }: Page): Html {
  const href = ({ path, query }: Asset): string => link(path) + query;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}${site.name && ` · ${site.name}`}</title>
${description && markup`<meta name="description" content="${description}">`}
<link rel="icon" href="${href(assets.icon)}">
<link rel="stylesheet" href="${href(assets.style)}">
<script defer src="${href(assets.script)}"></script>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header class="top"><div class="wrap">
<a class="brand" href="${link(homePath)}"><img src="${href(assets.icon)}" alt="" width="24" height="24">${site.name || "APIs"}</a>
</div></header>
<main id="main" class="wrap" tabindex="-1">
${main}
</main>
<footer class="wrap">
<span>Made from release tags by api-steward</span>
<a href="${link(catalogPath)}">catalog.yaml</a>
<a href="${link(repositoryIndexPath)}">API Repository index</a>
</footer>
</body>
</html>
`;
}
