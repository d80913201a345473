import { parquetMetadata, type SchemaElement } from "hyparquet";
import { SchemaError } from "../../model/errors.ts";
import { annotationOf } from "./annotations.ts";
import { type Annotation, type Column, maxDepth, physicalTypes, repetitions } from "./column.ts";

/** The root group of a data file's schema. No row is read. */
export function readFooter(file: string, bytes: Buffer): Column {
  if (bytes.toString("latin1", bytes.length - 4) === "PARE") {
    const reason = "This data file's footer is encrypted. Keep its schema in message notation instead.";
    throw new SchemaError(reason, { file });
  }
  try {
    const elements = parquetMetadata(bytes, { geoparquet: false }).schema;
    return { ...nextColumn(elements.values(), 0), repetition: "required" };
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const reason = `This data file's footer cannot be read (${cause}). It may be cut short, or changed as text: write it again, and mark it \`binary\` in .gitattributes.`;
    throw new SchemaError(reason, { file });
  }
}

/** A footer lists the columns depth first, each group with the number of its children. */
function nextColumn(elements: Iterator<SchemaElement, undefined>, depth: number): Column {
  const element = elements.next().value;
  if (!element || depth > maxDepth) throw new Error("its groups do not add up");
  const children: Column[] = [];
  while (children.length < (element.num_children ?? 0)) children.push(nextColumn(elements, depth + 1));
  const written = element.type === "BYTE_ARRAY" ? "binary" : element.type?.toLowerCase();
  const type = (children.length === 0 && physicalTypes.find((known) => known === written)) || "group";
  return {
    name: element.name ?? "",
    repetition: repetitions.find((known) => known === element.repetition_type?.toLowerCase()) ?? "required",
    type,
    length: type === "fixed_len_byte_array" ? element.type_length : undefined,
    annotation: annotationIn(element),
    id: element.field_id !== undefined && element.field_id >= 0 ? element.field_id : undefined,
    children,
    line: 1,
  };
}

/** Writers give both spellings where they can, and the new one says more. */
function annotationIn({
  logical_type,
  converted_type,
  precision,
  scale = 0,
}: SchemaElement): Annotation | undefined {
  if (logical_type?.type) {
    const { type, ...named } = logical_type;
    const given = Object.entries(named).filter(([, value]) => value !== undefined);
    return annotationOf(
      type,
      given.map(([key, value]) => `${key}=${String(value)}`),
    );
  }
  const parameters = converted_type === "DECIMAL" && precision !== undefined ? [precision, scale] : [];
  return converted_type && annotationOf(converted_type, parameters.map(String));
}
