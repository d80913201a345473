import type { Skipped } from "../../model/change.ts";
import { SchemaError } from "../../model/errors.ts";
import { TooLarge } from "../../workspace/file-size.ts";
import { refuseEmpty, refuseMishap } from "../../workspace/mishaps.ts";
import { decodeText } from "../../workspace/text.ts";
import type { ApiSource, Checker, FormatContext } from "../format.ts";
import type { Column } from "./column.ts";
import { diffSchemas } from "./diff.ts";
import { isDataFile, isLfsPointer } from "./files.ts";
import { lintSchema } from "./lint.ts";
import { parseNotation } from "./notation.ts";
import { shapeOf } from "./shape.ts";

interface LoadedApi {
  file: string;
  /** Absent for a Git LFS pointer, which is no fault, but hides the schema. */
  root?: Column;
  isWritten: boolean;
}

/** Room for hundreds of thousands of columns. What is larger is data of some other kind. */
const largestNotation = 64 << 20;
const largestFooter = 64 << 20;

export function createChecker({ options }: FormatContext): Checker<LoadedApi> {
  return {
    load,
    lint: async ({ file, root, isWritten }) =>
      root
        ? { findings: lintSchema(file, root, isWritten) }
        : { findings: [], skipped: [inLfs("lint", file)] },
    async diff(before, after) {
      if (!before.root || !after.root) {
        return {
          changes: [],
          skipped: [inLfs("breaking", after.root ? `The baseline's ${before.file}` : after.file)],
        };
      }
      const [old, current] = [
        { file: before.file, shape: shapeOf(before.root) },
        { file: after.file, shape: shapeOf(after.root) },
      ];
      return { changes: diffSchemas(old, current, options.parquetAdditiveOnly) };
    },
  };
}

async function load({ tree, path: file }: ApiSource): Promise<LoadedApi> {
  const bytes = await tree.read(file).catch(endsOfDataFile);
  if (!bytes) throw new SchemaError("There is no such file.", { file });
  if (isLfsPointer(bytes)) return { file, isWritten: false };
  if (isDataFile(bytes)) {
    const { readFooter } = await import("./footer.ts");
    return { file, root: readFooter(file, bytes), isWritten: false };
  }
  if (bytes.length > largestNotation) {
    throw new SchemaError(
      "This is no Parquet data file, and too large to be a schema. List it under `ignore`.",
      { file },
    );
  }
  const text = decodeText(bytes);
  refuseMishap(file, text);
  refuseEmpty(file, text);
  return { file, root: parseNotation(file, text), isWritten: true };
}

/** A data file may have any size, since its rows are not needed. */
function endsOfDataFile(error: unknown): Buffer {
  if (!(error instanceof TooLarge && error.ending && isDataFile(error.opening))) throw error;
  return Buffer.concat([error.opening, error.ending(largestFooter)]);
}

function inLfs(check: Skipped["check"], subject: string): Skipped {
  const reason = `${subject} is a Git LFS pointer, so its schema was not read. Keep the schema beside it in message notation.`;
  return { check, reason };
}
