import { StewardError } from "../../model/errors.ts";
import { didYouMean } from "../../model/suggest.ts";
import { go } from "./go/index.ts";
import { java } from "./java/index.ts";
import type { Language } from "./language.ts";
import { python } from "./python/index.ts";
import { typescript } from "./typescript/index.ts";

export const languages: readonly Language[] = [go, python, java, typescript];

export function languageNamed(name: string): Language {
  const found = languages.find((language) => language.name === name.toLowerCase());
  if (found) return found;
  const names = languages.map((language) => language.name);
  throw new StewardError(
    `No code is generated for "${name}". The languages are ${names.join(", ")}.${didYouMean(name, names)}`,
  );
}

const byEcosystem: Record<string, Language> = { maven: java, gradle: java, npm: typescript };

/** The other ecosystems go by their language's name. */
export function languageOfEcosystem(ecosystem: string): Language {
  return byEcosystem[ecosystem] ?? languageNamed(ecosystem);
}
