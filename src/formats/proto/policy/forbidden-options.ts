import type { FindingFact } from "../../../model/change.ts";
import { StewardError } from "../../../model/errors.ts";
import { remember } from "../../../model/memo.ts";
import { Undecided } from "../../../schema/constraints.ts";
import { matchesRegExp } from "../../../schema/strings/match.ts";
import { compileOptionPattern } from "../../../workspace/config/option-pattern.ts";
import type { Image, ImageFile } from "../buf/image.ts";
import { describe } from "../elements.ts";
import { firstLineUnder, lineOfElement } from "../positions.ts";
import { optionsOf } from "./options.ts";

const setting = "policy.forbidden_proto_options";

export class ForbiddenOptions {
  readonly #patterns: readonly { text: string; regExp: RegExp }[];
  /** By an option's name: the first pattern that forbids it, or null. */
  readonly #verdicts = new Map<string, string | null>();

  constructor(patterns: readonly string[]) {
    this.#patterns = patterns.map((text) => ({ text, regExp: compileOptionPattern(text) }));
  }

  findingsIn(file: ImageFile, image: Image): FindingFact[] {
    const findings = new Map<string, FindingFact>();
    for (const { name, element, onRange, sourcePath } of optionsOf(file, image)) {
      const pattern = remember(this.#verdicts, name, () => this.#patternFor(name));
      if (pattern === null) continue;
      const place = `${element.kind} ${element.fullName}${onRange ? " extensions" : ""} option ${name}`;
      const line = firstLineUnder(file, sourcePath) ?? lineOfElement(element);
      // One `extensions` statement gives its options to each of its ranges.
      findings.set(`${place} ${line}`, {
        rule: "proto-option-forbidden",
        severity: "error",
        message:
          `${describe(element)} sets the option \`${name}\`${onRange ? " on an extension range" : ""}, ` +
          `which \`${pattern}\` in \`${setting}\` forbids. Remove the option.`,
        place,
        setting: `${setting}: ${pattern}`,
        file: file.path ?? file.name,
        line,
      });
    }
    return [...findings.values()];
  }

  #patternFor(name: string): string | null {
    for (const { text, regExp } of this.#patterns) {
      try {
        if (matchesRegExp(regExp, name)) return text;
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        throw new StewardError(
          `\`${text}\` in \`${setting}\` takes too long to match \`${name}\`. ` +
            "Write it without a repetition inside a repetition.",
        );
      }
    }
    return null;
  }
}
