import type { Lifecycle } from "../../model/lifecycle.ts";
import { shorten } from "../../report/plain.ts";
import { type Html, markup } from "./html.ts";
import type { SiteApi } from "./model.ts";

/** Each is dark enough for white text. */
const colors: Record<Lifecycle, string> = {
  experimental: "#7443c9",
  beta: "#0b62c9",
  stable: "#16753a",
  deprecated: "#925c00",
  sunset: "#bd2630",
};

/** Close enough for any font, since `textLength` fits the text to it. */
function widthOf(text: string): number {
  const narrow = text.match(/[.,:fijlrt -]/g)?.length ?? 0;
  return Math.round(text.length * 7 - narrow * 3);
}

export function badge({ entry, lifecycle }: SiteApi): Html {
  const label = shorten(entry.version ?? "unreleased", 40);
  const status =
    lifecycle === "deprecated" && entry.sunset_date ? `deprecated, ends ${entry.sunset_date}` : lifecycle;
  const [left, right] = [widthOf(label) + 14, widthOf(status) + 14];
  const name = `${entry.id} ${label}: ${status}`;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${left + right}" height="20" role="img" aria-label="${name}">
<title>${name}</title>
<clipPath id="round"><rect width="${left + right}" height="20" rx="4"/></clipPath>
<g clip-path="url(#round)">
<rect width="${left}" height="20" fill="#3d444d"/>
<rect x="${left}" width="${right}" height="20" fill="${colors[lifecycle]}"/>
</g>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
<text x="7" y="14" textLength="${left - 14}" lengthAdjust="spacingAndGlyphs">${label}</text>
<text x="${left + 7}" y="14" textLength="${right - 14}" lengthAdjust="spacingAndGlyphs">${status}</text>
</g>
</svg>
`;
}
