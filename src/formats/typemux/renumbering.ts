import type { GeneratedFile } from "../../idl/target.ts";
import type { ChangeFact } from "../../model/change.ts";

interface Member {
  name: string;
  number: number;
  /** What stands before the name. */
  type: string;
  file: string;
  line: number;
}

/**
 * buf pairs fields by number, so one field put in the middle of a type changes the name and type of each after it.
 * This states that as the one change that it is.
 */
export function withRenumberingFolded(
  changes: readonly ChangeFact[],
  files: Record<"old" | "new", readonly GeneratedFile[]>,
): ChangeFact[] {
  const earlier = membersOf(files.old);
  let left = [...changes];
  for (const [owner, current] of membersOf(files.new)) {
    const old = earlier.get(owner) ?? [];
    const numbers = new Map(old.map(({ name, number }) => [name, number]));
    const moved = current.filter(({ name, number }) => (numbers.get(name) ?? number) !== number);
    const shifted = new Set(moved.flatMap(({ name, number }) => [number, numbers.get(name)]));
    const [before = [], after = []] = [old, current].map((members) =>
      members.filter(({ number }) => shifted.has(number)),
    );
    const places = new Set([...before, ...after].map(({ name }) => `${owner}.${name}`));
    const folded = left.filter(({ place }) => places.has(place));
    const [first] = after;
    if (!first || !folded.some(({ impact }) => impact === "breaking")) continue;

    const moves = moved
      .slice(0, 3)
      .map(({ name, number }) => `\`${name}\` from ${numbers.get(name)} to ${number}`);
    const gone = before
      .filter(({ name }) => !current.some((member) => member.name === name))
      .map(({ name }) => `\`${name}\``);
    const outline = (members: Member[]): string[] =>
      members.map(({ type, name, number }) => `${type}${name} = ${number}`);
    left = left.filter(({ place }) => !places.has(place));
    left.push({
      rule: "typemux-renumbered",
      impact: "breaking",
      message: `\`${owner}\` was renumbered${gone.length > 0 ? `, and lost ${gone.join(", ")}` : ""}: ${moves.join(", ")}${moved.length > 3 ? ` and ${moved.length - 3} more` : ""}. Keep each old number with \`= N\`.`,
      place: owner,
      before: outline(before),
      after: outline(after),
      file: first.file,
      line: first.line,
      side: "new",
      operations: [...new Set(folded.flatMap(({ operations }) => operations))],
    });
  }
  return left;
}

/** By the full name of their message or enum. Our own output has one member a line, and nests no type. */
function membersOf(files: readonly GeneratedFile[]): Map<string, Member[]> {
  const owners = new Map<string, Member[]>();
  for (const { path: file, content } of files) {
    const home = /^package (.*);/m.exec(content)?.[1];
    let members: Member[] = [];
    content.split("\n").forEach((text, index) => {
      const owner = /^(?:message|enum) (\w+)/.exec(text)?.[1];
      if (owner) owners.set(`${home}.${owner}`, (members = []));
      const [, type = "", name, number] = /^ +([\w.][\w.<>, ]* )?(\w+) = (-?\d+)/.exec(text) ?? [];
      if (name) members.push({ name, number: Number(number), type, file, line: index + 1 });
    });
  }
  return owners;
}
