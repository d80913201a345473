import type { FindingFact } from "../../model/change.ts";
import { fileNameOf } from "../../workspace/paths.ts";
import type { Annotation } from "./buf/buf.ts";
import type { ImageFile } from "./buf/image.ts";
import { inOurStyle } from "./diff/facts.ts";
import { elementsOf } from "./elements.ts";
import { goImportPathOf } from "./go-package.ts";
import { elementsAt, lineAt, lineOfElement, sourcePaths } from "./positions.ts";
import { lineOf } from "./sources/discover.ts";
import type { Clash } from "./sources/neighbours.ts";

/** What buf said of one file. Its rules bind only those who chose them in a buf.yaml. */
export function styleFindings(
  file: ImageFile,
  annotations: readonly Annotation[],
  chosen: boolean,
): FindingFact[] {
  if (!chosen && file.isEmpty) return [];
  // buf knows no v0, which is a line like any other here.
  const isV0 = !chosen && lineOf(file.descriptor.package) === "v0";
  return annotations
    .filter(({ type }) => !(isV0 && type === "PACKAGE_VERSION_SUFFIX"))
    .map((annotation) => ({
      rule: annotation.type,
      severity: chosen ? "error" : "warning",
      message: inOurStyle(annotation.message),
      place: elementsAt(file, annotation)[0]?.fullName ?? placeInFile(file, annotation),
      file: file.path ?? file.name,
      line: annotation.start_line || 1,
    }));
}

function placeInFile(file: ImageFile, { start_line: line, type }: Annotation): string {
  const { package: name, dependency } = file.descriptor;
  const imported = dependency.find((_, index) => lineAt(file, `${sourcePaths.imports},${index}`) === line);
  return imported && type.includes("IMPORT") ? `${name} import ${imported.replace(/.*\//, "")}` : name;
}

/** Only a warning, since buf accepts such a file. */
export function emptyFileFindings(file: ImageFile): FindingFact[] {
  if (!file.isEmpty) return [];
  return [
    {
      rule: "proto-file-empty",
      severity: "warning",
      message: "The file is empty: it declares nothing. Restore its content, or delete it.",
      place: fileNameOf(file.name),
      file: file.path ?? file.name,
      line: 1,
    },
  ];
}

export function clashFindings(file: ImageFile, clashes: readonly Clash[]): FindingFact[] {
  return clashes
    .filter(({ path }) => path === file.path)
    .map(({ type, path, other }) => {
      const element = elementsOf(file).find(({ fullName }) => fullName === type);
      return {
        rule: "schema-unreadable",
        severity: "error",
        message: `\`${type}\` is also declared in ${other}, so the module does not build. Rename or remove one.`,
        place: type,
        file: path,
        line: element ? lineOfElement(element) : 1,
      };
    });
}

export function goPackageFindings(file: ImageFile, canonical: string | undefined): FindingFact[] {
  const actual = canonical && goImportPathOf(file);
  if (!actual || actual === canonical) return [];
  return [
    {
      rule: "proto-go-package",
      severity: "warning",
      message: `\`go_package\` is \`${actual}\`, but Go code imports this API as \`${canonical}\`. Set it to that.`,
      place: file.descriptor.package,
      file: file.path ?? file.name,
      line: lineAt(file, sourcePaths.goPackage) ?? 1,
    },
  ];
}
