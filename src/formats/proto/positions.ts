import { BinaryReader } from "@bufbuild/protobuf/wire";
import { remember } from "../../model/memo.ts";
import type { Annotation } from "./buf/buf.ts";
import { delimitedFields, type ImageFile } from "./buf/image.ts";
import { type Element, elementsOf } from "./elements.ts";

/** Source paths within a file's or an RPC's descriptor. */
export const sourcePaths = { package: "2", imports: "3", goPackage: "8,11", httpOption: "4,72295728" };

/** Lines and columns count from 1. */
interface Span {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

const spansByFile = new WeakMap<ImageFile, Map<string, Span>>();

export function spansOf(file: ImageFile): ReadonlyMap<string, Span> {
  return remember(spansByFile, file, () => {
    const spans = new Map<string, Span>();
    for (const [, location] of delimitedFields(file.sourceInfo)) {
      const fields = new Map(delimitedFields(location));
      const span = packedNumbers(fields.get(2)).map((offset) => offset + 1);
      // A span within one line has three numbers.
      const [line = 1, column = 1] = span;
      const [endLine = line, endColumn = column] = span.length === 4 ? span.slice(2) : [line, span[2]];
      remember(spans, packedNumbers(fields.get(1)).join(), () => ({ line, column, endLine, endColumn }));
    }
    return spans;
  });
}

function packedNumbers(bytes: Uint8Array = new Uint8Array()): number[] {
  const numbers: number[] = [];
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len;) numbers.push(reader.int32());
  return numbers;
}

export function lineAt(file: ImageFile, sourcePath: string): number | undefined {
  return spansOf(file).get(sourcePath)?.line;
}

const firstLinesByFile = new WeakMap<ImageFile, Map<string, number>>();

/** An option that is set field by field, or more than once, has spans only for its parts. */
export function firstLineUnder(file: ImageFile, sourcePath: string): number | undefined {
  const firstLines = remember(firstLinesByFile, file, () => {
    const lines = new Map<string, number>();
    for (const [path, { line }] of spansOf(file)) {
      for (let end = path.length; end > 0; end = path.lastIndexOf(",", end - 1)) {
        const start = path.slice(0, end);
        lines.set(start, Math.min(line, lines.get(start) ?? line));
      }
    }
    return lines;
  });
  return firstLines.get(sourcePath);
}

/** A file stands at its `package` statement. */
export function lineOfElement({ kind, file, sourcePath, parent }: Element): number {
  return (
    lineAt(file, kind === "file" ? sourcePaths.package : sourcePath) ?? (parent ? lineOfElement(parent) : 1)
  );
}

/** The elements around the point that buf names, from the inside out. The file is not among them. */
export function elementsAt(file: ImageFile, annotation: Annotation): Element[] {
  const { start_line: line = 0, start_column: column = 0 } = annotation;
  const spans = spansOf(file);
  const around = elementsOf(file).flatMap((element) => {
    const span = element.kind === "file" ? undefined : spans.get(element.sourcePath);
    const inside = span && (line - span.line || column - span.column) >= 0;
    return inside && (line - span.endLine || column - span.endColumn) < 0 ? [{ element, span }] : [];
  });
  return around
    .sort((a, b) => b.span.line - a.span.line || b.span.column - a.span.column)
    .map(({ element }) => element);
}
