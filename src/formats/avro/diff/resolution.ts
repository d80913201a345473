import {
  type AvroType,
  below,
  branchesOf,
  branchName,
  describeType,
  type EnumType,
  type Field,
  isNamed,
  type NamedType,
  type RecordType,
} from "../model.ts";
import {
  defaultEdit,
  type Edit,
  logicalEdit,
  nameEdit,
  type OldAndNew,
  presenceEdit,
  type Site,
  siteOf,
  typeEdit,
} from "./edits.ts";
import { holding, type Route, sampleOf } from "./example.ts";
import { answersTo, counterpart, isSameBranch, promotes, readingBranch } from "./matching.ts";

interface Observation {
  edit: Edit;
  /** Whether the reader gives up on what was written, or takes it for something else. */
  failure?: "unreadable" | "misread";
  /** A whole datum of the writer's that should show an "unreadable". */
  witness?(): unknown;
}

/** Resolves writers' schemas with readers' by the specification's rules, and notes all that differs. */
export class Resolution {
  readonly #readerSide: "old" | "new";
  readonly #writerSide: "old" | "new";
  readonly #visited = new Map<NamedType, Set<NamedType>>();
  #found: Observation[] = [];

  constructor(readerSide: "old" | "new") {
    this.#readerSide = readerSide;
    this.#writerSide = readerSide === "new" ? "old" : "new";
  }

  /** A pair of named types is looked into once, over all calls: that ends recursion and repetition. */
  observe(reader: AvroType, writer: AvroType, site: Site): Observation[] {
    this.#found = [];
    this.#resolve(reader, writer, site, (value) => value);
    return this.#found;
  }

  #ordered<Item>(reader: Item, writer: Item): OldAndNew<Item> {
    return this.#readerSide === "new" ? [writer, reader] : [reader, writer];
  }

  #note(edit: Edit | undefined, witness?: false | (() => unknown)): void {
    if (edit) this.#found.push(witness ? { edit, failure: "unreadable", witness } : { edit });
  }

  #resolve(reader: AvroType, writer: AvroType, site: Site, route: Route): void {
    if (reader.kind === "union" || writer.kind === "union") return this.#unions(reader, writer, site, route);
    if (reader.kind !== writer.kind) {
      const fails = !promotes(writer, reader);
      this.#note(typeEdit(this.#ordered(reader, writer), site), fails && (() => route(sampleOf(writer))));
      if (promotes(writer, reader)) this.#logicalTypes(reader, writer, site);
    } else if (isNamed(reader) && isNamed(writer)) {
      this.#named(reader, writer, site, route);
    } else if ("items" in reader && "items" in writer) {
      const mark = writer.kind === "array" ? "[]" : "{}";
      const inner = { ...site, place: site.place + mark, label: site.label + mark };
      this.#resolve(reader.items, writer.items, inner, (value) => route(holding(writer, value)));
    } else {
      this.#logicalTypes(reader, writer, site);
    }
  }

  #logicalTypes(reader: AvroType, writer: AvroType, site: Site): void {
    const [read, written] = [reader, writer].map((type) => ("logical" in type ? type.logical : undefined));
    if (read === written) return;
    const edit = logicalEdit(this.#ordered(read, written), site);
    this.#found.push({ edit, failure: read && written ? "misread" : undefined });
  }

  #unions(reader: AvroType, writer: AvroType, site: Site, route: Route): void {
    const [readers, writers] = [branchesOf(reader), branchesOf(writer)];
    for (const branch of writers) {
      const inBranch: Route = (value) => route(writer === branch ? value : holding(writer, value, branch));
      const match = readingBranch(readers, branch) ?? counterpart(readers, writers, branch);
      const isShared = match && writers.some((other) => other !== branch && isSameBranch(other, match));
      if (match && (!isShared || isNamed(match))) {
        this.#resolve(match, branch, site, inBranch);
        continue;
      }
      const subject = `The branch \`${describeType(branch)}\` of \`${site.label}\``;
      const place = `${site.place} ${branchName(branch)}`;
      const edit = presenceEdit(this.#writerSide, "union-branch", subject, { ...site, place });
      this.#note(edit, !match && (() => inBranch(sampleOf(branch))));
    }
  }

  #named(reader: NamedType, writer: NamedType, site: Site, route: Route): void {
    const writers = this.#visited.get(reader) ?? new Set();
    if (writers.has(writer)) return;
    this.#visited.set(reader, writers.add(writer));

    const types = this.#ordered(reader, writer);
    const witness = (): unknown => route(sampleOf(writer));
    if (reader.name !== writer.name) this.#note(nameEdit(types, site), !answersTo(reader, writer) && witness);
    if (reader.kind === "record" && writer.kind === "record") this.#records(reader, writer, route);
    if (reader.kind === "enum" && writer.kind === "enum") this.#enums(reader, writer, route);
    if (reader.kind !== "fixed" || writer.kind !== "fixed") return;

    const own = siteOf(types);
    this.#logicalTypes(reader, writer, own);
    if (reader.size === writer.size) return;
    const [before, after] = this.#ordered(reader.size, writer.size);
    const text = `The size of \`${own.label}\` changes from ${before} to ${after} bytes`;
    const edit = { place: own.place, text, before, after, at: below(own.at, "size") };
    this.#note({ ...edit, rule: "avro-fixed-size-changed", allowed: "dangerous" }, witness);
  }

  #enums(reader: EnumType, writer: EnumType, route: Route): void {
    const types = this.#ordered(reader, writer);
    const known = new Set(reader.symbols);
    const hasFallback = reader.default !== undefined && known.has(reader.default);
    writer.symbols.forEach((symbol, index) => {
      if (known.has(symbol)) return;
      const site = this.#atWriter(siteOf(types, symbol), below(writer.at, "symbols", index));
      const edit = presenceEdit(this.#writerSide, "enum-symbol", `The symbol \`${site.label}\``, site);
      this.#note(edit, !hasFallback && (() => route(symbol)));
    });
    this.#note(defaultEdit(this.#ordered(reader.default, writer.default), siteOf(types)));
  }

  #atWriter(site: Site, spot: Site["at"]): Site {
    return this.#writerSide === "new" ? { ...site, at: spot } : { ...site, oldAt: spot };
  }

  /** A field that only the writer has is skipped here, and found by the opposite direction. */
  #records(reader: RecordType, writer: RecordType, route: Route): void {
    const types = this.#ordered(reader, writer);
    const written = new Map(writer.fields.map((field) => [field.name, field]));
    for (const field of reader.fields) {
      const [source] = [field.name, ...field.aliases].flatMap((name) => written.get(name) ?? []);
      if (!source) {
        this.#unwritten(field, reader, writer, route);
        continue;
      }
      const [old, current] = this.#ordered(field, source);
      const site = { ...siteOf(types, current.name), at: current.at, oldAt: old.at };
      if (field.name !== source.name) this.#note(renameEdit(old, site));
      const known = this.#found.length;
      const typeSite = { ...site, at: below(current.at, "type"), oldAt: below(old.at, "type") };
      this.#resolve(field.type, source.type, typeSite, (value) => route(holding(writer, value, source)));
      // A default must follow its type, so that is no second edit.
      const isRetyped = this.#found
        .slice(known)
        .some(({ edit }) => edit.rule === "avro-type-changed" && edit.place === site.place);
      if (!isRetyped) this.#note(defaultEdit([old.default, current.default], site));
    }
  }

  #unwritten(field: Field, reader: RecordType, writer: RecordType, route: Route): void {
    const types = this.#ordered(reader, writer);
    const witness = field.default === undefined && (() => route(sampleOf(writer)));
    const renamed = writer.fields.find(
      ({ name, aliases }) =>
        aliases.includes(field.name) && !reader.fields.some((other) => other.name === name),
    );
    if (renamed) {
      const [old, current] = this.#ordered(field, renamed);
      return this.#note(renameEdit(old, { ...siteOf(types, current.name), at: current.at }), witness);
    }
    const site = { ...siteOf(types, field.name), [this.#readerSide === "new" ? "at" : "oldAt"]: field.at };
    const subject = `The field \`${site.label}\`${witness ? ", which has no default," : ""}`;
    this.#note(presenceEdit(this.#readerSide, witness ? "required-field" : "field", subject, site), witness);
  }
}

function renameEdit(old: Field, { place, label, at }: Site): Edit {
  const text = `The field \`${old.name}\` becomes \`${label}\`, through an alias`;
  return { rule: "avro-field-renamed", place, text, before: old.name, at, allowed: "safe", addition: true };
}
