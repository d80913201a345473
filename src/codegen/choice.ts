import { StewardError } from "../model/errors.ts";
import { didYouMean } from "../model/suggest.ts";
import type { Wanted } from "./apis/api.ts";
import { type Overlay, withImports } from "./overlays.ts";

export function wantedNamed(known: readonly Wanted[], name: string): Wanted {
  const found = known.find(({ id }) => id === name || id.startsWith(`${name}:`));
  if (found) return found;
  const hint = didYouMean(
    name,
    known.map(({ id }) => id),
  );
  throw new StewardError(
    `"${name}" is no API, pin or release tag here.${hint} \`api-steward ls\` lists the pins.`,
  );
}

/** Those that neither an API of the project, nor a pin at its version, nor an overlay of these asks for. */
export function staleOverlays(overlays: readonly Overlay[], known: readonly Wanted[]): Overlay[] {
  const isAsked = ({ id, urn, version }: Overlay): boolean =>
    known.some((each) => each.id === (urn ?? id) && (each.version ?? version) === version);
  const asked = overlays.filter((overlay) => overlay.origin !== "release" && isAsked(overlay));
  const live = withImports(overlays, asked);
  return overlays.filter((overlay) => !live.includes(overlay));
}
