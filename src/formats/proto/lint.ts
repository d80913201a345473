import type { FindingFact } from "../../model/change.ts";
import type { Annotation } from "./buf/buf.ts";
import type { ImageFile } from "./buf/image.ts";
import { inOurStyle } from "./diff/facts.ts";
import { goImportPathOf } from "./go-package.ts";
import { elementsAt, lineAt, sourcePaths } from "./positions.ts";
import { lineOf } from "./sources/discover.ts";

/** What buf said of one file. Its rules bind only those who chose them in a buf.yaml. */
export function styleFindings(
  file: ImageFile,
  annotations: readonly Annotation[],
  chosen: boolean,
): FindingFact[] {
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
