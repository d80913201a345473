import { EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from "js-yaml";
import { pointerKeys } from "../../model/json.ts";
import { Fault, maxDepth, tooDeep } from "./parsed.ts";

/** How many values aliases may add to a document when they are written out. */
const maxAliasedValues = 2_000_000;

interface Extent {
  node: number;
  /** Values and levels in it, with aliases written out. */
  size: number;
  height: number;
  closed: boolean;
  isMapping: boolean;
  entries: number;
}

/** Where each node of a document starts, in a few bytes a node, so that the parser's events can be let go. */
export class YamlOutline {
  readonly #text: string;
  readonly #kinds: Uint8Array;
  readonly #starts: Int32Array;
  /** For a collection, the node after its last; for a scalar, the offset of its end; for an alias, its anchor. */
  readonly #ends: Int32Array;
  /** The keys that are not a plain slice of the text. */
  readonly #escapedKeys = new Map<number, string>();
  readonly #members = new Map<number, Map<string, [entry: number, value: number]>>();

  /** Takes one document's nodes, and refuses aliases that would make it endless or enormous. */
  constructor(text: string, events: readonly Event[]) {
    this.#text = text;
    this.#kinds = new Uint8Array(events.length);
    this.#starts = new Int32Array(events.length);
    this.#ends = new Int32Array(events.length);
    this.#record(events);
  }

  offsetOf(pointer: string): number {
    let [entry, value] = [0, 0];
    for (const key of pointerKeys(pointer)) {
      const member = this.#membersOf(value).get(key);
      if (!member) break;
      [entry, value] = member;
    }
    return this.#starts[entry] ?? 0;
  }

  #record(events: readonly Event[]): void {
    const anchors = new Map<string, Extent>();
    const top: Extent = { node: -1, size: 0, height: 0, closed: false, isMapping: false, entries: 0 };
    const outer: Extent[] = [];
    let [parent, node, start, aliased] = [top, 0, 0, 0];
    for (const event of events) {
      if (event.type === EVENT_ID.DOCUMENT) continue;
      if (event.type === EVENT_ID.POP) {
        const finished = parent;
        parent = outer.pop() ?? top;
        if (finished === top) continue;
        finished.closed = true;
        this.#ends[finished.node] = node;
        include(parent, finished);
        continue;
      }
      const isKey = parent.isMapping && parent.entries++ % 2 === 0;
      const anchor = event.anchorStart === -1 ? "" : this.#text.slice(event.anchorStart, event.anchorEnd);
      if (event.type === EVENT_ID.SCALAR) {
        if (event.valueStart !== -1) start = event.valueStart;
        this.#ends[node] = event.valueEnd;
        if (isKey) this.#recordKey(node, event);
        if (anchor) anchors.delete(anchor);
        parent.size++;
      } else if (event.type === EVENT_ID.ALIAS) {
        start = event.anchorStart;
        const target = anchors.get(anchor);
        this.#ends[node] = target?.node ?? -1;
        if (target) {
          aliased += target.size;
          checkAlias(target, { anchor, aliased, depth: outer.length, start });
          include(parent, target);
        }
      } else {
        start = event.start;
        outer.push(parent);
        const isMapping = event.type === EVENT_ID.MAPPING;
        parent = { node, size: 1, height: 1, closed: false, isMapping, entries: 0 };
        if (anchor) anchors.set(anchor, parent);
      }
      this.#kinds[node] = event.type;
      this.#starts[node++] = start;
    }
  }

  #recordKey(node: number, key: ScalarEvent): void {
    if (!key.fast) this.#escapedKeys.set(node, getScalarValue(this.#text, key));
    // Keys are text in JSON: marked as quoted, `1.10` and `007` are not read as numbers and respelled.
    else if (key.style === SCALAR_STYLE.PLAIN && !this.#text.startsWith("<<", key.valueStart)) {
      key.style = SCALAR_STYLE.SINGLE_QUOTED;
    }
  }

  #membersOf(reference: number): Map<string, [entry: number, value: number]> {
    const node = this.#kinds[reference] === EVENT_ID.ALIAS ? (this.#ends[reference] as number) : reference;
    const known = this.#members.get(node);
    if (known) return known;
    const members = new Map<string, [number, number]>();
    this.#members.set(node, members);
    const children = this.#childrenOf(node);
    if (this.#kinds[node] === EVENT_ID.SEQUENCE) {
      children.forEach((item, index) => members.set(`${index}`, [item, item]));
      return members;
    }
    for (let index = 0; index < children.length; index += 2) {
      const [entry, value] = children.slice(index, index + 2) as [number, number];
      const key = this.#escapedKeys.get(entry) ?? this.#text.slice(this.#starts[entry], this.#ends[entry]);
      members.set(key, [entry, value]);
      if (key !== "<<") continue;
      const merged = this.#kinds[value] === EVENT_ID.SEQUENCE ? this.#childrenOf(value) : [value];
      for (const [name, member] of merged.flatMap((source) => [...this.#membersOf(source)])) {
        if (!members.has(name)) members.set(name, member);
      }
    }
    return members;
  }

  #childrenOf(node: number): number[] {
    const children: number[] = [];
    for (let next = node + 1; next < this.#after(node); next = this.#after(next)) children.push(next);
    return children;
  }

  #after(node: number): number {
    const kind = this.#kinds[node];
    return kind === EVENT_ID.MAPPING || kind === EVENT_ID.SEQUENCE ? (this.#ends[node] as number) : node + 1;
  }
}

function include(parent: Extent, part: Extent): void {
  parent.size += part.size;
  parent.height = Math.max(parent.height, part.height + 1);
}

function checkAlias(
  target: Extent,
  use: { anchor: string; aliased: number; depth: number; start: number },
): void {
  if (!target.closed) {
    const reason = `The alias \`*${use.anchor}\` lies inside its own anchor, which JSON cannot express.`;
    throw new Fault(`${reason} Use a \`$ref\` for recursion.`, use.start);
  }
  if (use.aliased > maxAliasedValues) {
    const reason = `Aliases expand to more than ${maxAliasedValues / 1e6} million values.`;
    throw new Fault(`${reason} Use a \`$ref\` for what is repeated.`, use.start);
  }
  if (use.depth + target.height > maxDepth) throw tooDeep(use.start);
}
