import type { Annotation } from "../buf/buf.ts";
import { ancestorsOf, type Element, fileId } from "../elements.ts";
import { concerns, declared, type Subject, subjectsOf, type Versions } from "./subjects.ts";

/** One thing that buf holds against an API. */
export interface Cause extends Subject {
  annotation: Annotation;
  /** Either version of the element, the new one for choice. */
  element: Element;
  /** What changed about the element. Rules that differ only in strictness share one. */
  aspect: string;
}

/** buf reports one edit under every rule that it offends. This keeps one annotation for each edit. */
export function causesOf(annotations: readonly Annotation[], versions: Versions): Cause[] {
  const causes = new Map<string, Cause>();
  for (const annotation of annotations) {
    for (const subject of subjectsOf(annotation, versions)) {
      const { old, current } = asDeclared(subject, versions);
      const element = current ?? old;
      if (!element || !concerns(versions, { old, current })) continue;
      const cause = { annotation, old, current, element, aspect: aspectOf(annotation, current) };
      const key = `${cause.aspect} ${element.id}`;
      const rival = causes.get(key);
      if (!rival || plainness(annotation) > plainness(rival.annotation)) causes.set(key, cause);
    }
  }
  const changed: Changed = (aspect, element) => causes.has(`${aspect} ${element?.id}`);
  return [...causes.values()].filter((cause) => !followsFromAnother(cause, changed, versions));
}

type Changed = (aspect: string, element: Pick<Element, "id"> | undefined) => boolean;

/** An entry of a map is only ever seen as the map's field. */
function asDeclared({ old, current }: Subject, { after }: Versions): Subject {
  const field = old && declared(old);
  return field && field !== old ? { old: field, current: after.get(field.id) } : { old, current };
}

function aspectOf({ type, message }: Annotation, current: Element | undefined): string {
  if (!current) return "deleted";
  if (/^FIELD_(SAME|WIRE\w*_COMPATIBLE)_TYPE$/.test(type)) return "type";
  if (/_CARDINALITY$|^MESSAGE_SAME_REQUIRED_FIELDS$/.test(type)) return "cardinality";
  // The field is there, and the entry of its map is not.
  if (/MESSAGE_NO_DELETE$/.test(type) && current.kind === "field") return "map entry";
  if (/^RESERVED_|^EXTENSION_MESSAGE_/.test(type) || !/^[A-Z]+_(VALUE_)?SAME_/.test(type)) {
    return `${type} ${message}`;
  }
  return type.replace(/^[A-Z]+_(VALUE_)?SAME_/, "").toLowerCase();
}

/** Of the rules that say the same, the one with the fewest conditions. */
function plainness({ type }: Annotation): number {
  return /REQUIRED_FIELDS/.test(type) ? -Infinity : -type.length;
}

function followsFromAnother(cause: Cause, changed: Changed, versions: Versions): boolean {
  const { aspect, old, current, element } = cause;
  const file = { id: fileId((old ?? element).file.name) };
  if (aspect === "deleted") {
    // A file that changes its package takes all of its names with it.
    return changed("package", file) || ancestorsOf(element).some((outer) => changed("deleted", outer));
  }
  if (element.file.isEmpty && aspect !== "package") return changed("package", file);
  if (aspect === "java_utf8_validation" && changed("utf8_validation", element)) return true;
  switch (aspect) {
    case "json_name":
      return changed("name", element);
    case "map entry":
      return ["name", "type", "cardinality"].some((other) => changed(other, element));
    case "oneof":
      return changed("deleted", old && oneofOf(old, versions));
    case "cardinality":
      return sameLabel(old, current) && (changed("type", element) || changed("oneof", element));
    case "default":
    case "jstype":
    case "cpp_string_type":
      return changed("type", element);
    case "utf8_validation":
    case "java_utf8_validation":
    case "json_format":
      return changed("type", element) || changed("syntax", file);
    case "type":
      return element.kind === "enum"
        ? changed("syntax", file)
        : isRenamedMap(cause) && changed("name", element);
    default:
      return false;
  }
}

function oneofOf(field: Element, { before }: Versions): Element | undefined {
  if (field.kind !== "field" || field.parent?.kind !== "message") return undefined;
  if (!Object.hasOwn(field.descriptor, "oneofIndex")) return undefined;
  return before.get(
    `${field.parent.id}.${field.parent.descriptor.oneofDecl[field.descriptor.oneofIndex]?.name}`,
  );
}

/** Presence also comes with being a message or in a oneof, with no label to show it. */
function sameLabel(old: Element | undefined, current: Element | undefined): boolean {
  if (old?.kind !== "field" || current?.kind !== "field") return false;
  return old.descriptor.label === current.descriptor.label;
}

/** A map's entry is named after its field, so buf sees a new type in a renamed map. */
function isRenamedMap({ old, current }: Cause): boolean {
  const [was, is] = [old, current].map((field) => {
    if (field?.kind !== "field" || field.parent?.kind !== "message") return undefined;
    const { typeName } = field.descriptor;
    const entry = field.parent.descriptor.nestedType.find((type) => typeName.endsWith(`.${type.name}`));
    return entry?.options?.mapEntry ? entry.field.map((it) => `${it.type}${it.typeName}`).join() : undefined;
  });
  return was !== undefined && was === is;
}
