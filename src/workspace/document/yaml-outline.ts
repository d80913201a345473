import { EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from "js-yaml";
import { pointerKeys } from "../../model/json.ts";
import { Fault, maxDepth, tooDeep } from "./parsed.ts";

/** How many values aliases may add to a document when they are written out. */
const maxAliasedValues = 2_000_000;
const maxAliasedCharacters = 50_000_000;

interface Extent {
  node: number;
  /** Values, characters and levels in it, with aliases written out. */
  size: number;
  characters: number;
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
  constructor(text: string, events: readonly Event[], above: number) {
    this.#text = text;
    this.#kinds = new Uint8Array(events.length);
    this.#starts = new Int32Array(events.length);
    this.#ends = new Int32Array(events.length);
    this.#record(events, above);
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

  #record(events: readonly Event[], above: number): void {
    const anchors = new Map<string, Extent>();
    const top = opened(-1, false);
    const aliased = opened(-1, false);
    const outer: Extent[] = [];
    let [parent, node, start] = [top, 0, 0];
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
        const characters = event.valueEnd - event.valueStart;
        if (anchor) anchors.set(anchor, { ...opened(node, false), characters, height: 0, closed: true });
        parent.size++;
        parent.characters += characters;
      } else if (event.type === EVENT_ID.ALIAS) {
        start = event.anchorStart;
        const target = anchors.get(anchor);
        this.#ends[node] = target?.node ?? -1;
        if (target) {
          include(aliased, target);
          checkAlias(target, { anchor, aliased, depth: above + outer.length, start });
          include(parent, target);
        }
      } else {
        start = event.start;
        outer.push(parent);
        parent = opened(node, event.type === EVENT_ID.MAPPING);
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

function opened(node: number, isMapping: boolean): Extent {
  return { node, size: 1, characters: 0, height: 1, closed: false, isMapping, entries: 0 };
}

function include(parent: Extent, part: Extent): void {
  parent.size += part.size;
  parent.characters += part.characters;
  parent.height = Math.max(parent.height, part.height + 1);
}

function checkAlias(
  target: Extent,
  use: { anchor: string; aliased: Extent; depth: number; start: number },
): void {
  if (!target.closed) {
    const reason = `The alias \`*${use.anchor}\` lies inside its own anchor, which JSON cannot express.`;
    throw new Fault(`${reason} Use a \`$ref\` for recursion.`, use.start);
  }
  const excess =
    (use.aliased.size > maxAliasedValues && `${maxAliasedValues / 1e6} million values`) ||
    (use.aliased.characters > maxAliasedCharacters && `${maxAliasedCharacters / 1e6} million characters`);
  if (excess) {
    throw new Fault(`Aliases expand to more than ${excess}. Use a \`$ref\` for what is repeated.`, use.start);
  }
  if (use.depth + target.height > maxDepth) throw tooDeep(use.start);
}
