import { fileNameOf } from "../../workspace/paths.ts";

/** Whether the name alone says Parquet: `crate.parquet`, or `crate.parquet.schema` as APX writes it. */
export function hasParquetName(path: string): boolean {
  return /\.(parquet|parq|pqt)(\.(schema|txt))?$/i.test(path);
}

/** A repository is full of `.txt` files, so those are looked into only where their path speaks of Parquet. */
export function isParquetPath(path: string): boolean {
  return (
    hasParquetName(path) || /\.schema$/i.test(path) || (/\.(txt|msg)$/i.test(path) && /parquet/i.test(path))
  );
}

/** The names that Spark, Hive, Arrow, Dask, DuckDB and Iceberg give the pieces of a data set. */
export function isPartFile(path: string): boolean {
  const isInDataSet = /(^|\/)([^/=]+=[^/]*|_delta_log|[^/]+\.parquet)\//i.test(path);
  return isInDataSet || /(^|\/)(part[-.]\d[^/]*|[^/]*[0-9a-f]{8}(-?[0-9a-f]{4}){4}[^/]*)$/i.test(path);
}

/** A counter or a date in its name: where it holds data, it is one of a series that comes and goes. */
export function isNumbered(path: string): boolean {
  return /(^|[-_./])\d+([-_.][^/]*)?\.\w+$/.test(fileNameOf(path));
}

/** `PARE` marks a file whose footer is encrypted. */
export function isDataFile(bytes: Buffer): boolean {
  return /^PAR[1E]$/.test(bytes.toString("latin1", 0, 4));
}

export function isLfsPointer(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 64).startsWith("version https://git-lfs.github.com/spec/");
}
