import type { Mention } from "../../../consumer/impact/impact.ts";
import { numeral } from "../../../model/words.ts";
import { code, link } from "../../../report/markdown/escape.ts";

export type LinkToLine = (file: string, line: number) => string | undefined;

export function task({ file, line, text }: Mention, linkTo: LinkToLine): string {
  return `- [ ] ${link(code(`${file}:${line}`), linkTo(file, line))}${text && ` ${code(text)}`}`;
}

/** The first items of a list, and a line that counts the rest. */
export function listed<Item>(
  items: readonly Item[],
  most: number,
  show: (item: Item) => string | string[],
  unlisted = 0,
): string[] {
  const more = Math.max(items.length - most, 0) + unlisted;
  return [
    ...items.slice(0, most).flatMap((item) => show(item)),
    ...(more > 0 ? [`- … and ${numeral(more)} more`] : []),
  ];
}

/** Gives a new text the ticks that people made in the old one. A task is the same wherever its line has moved. */
export function withTicks(text: string, old: string): string {
  const tasksIn = (body: string): Map<number, { key: string; isTicked: boolean }> => {
    const seen = new Map<string, number>();
    const tasks = [...body.matchAll(/^(?: *- \[([ xX])\] |- )(.*)/gm)];
    let parent = "";
    return new Map(
      tasks.flatMap(({ 0: whole, 1: box, 2: rest = "", index }) => {
        if (box === undefined) {
          if (!rest.startsWith("…")) parent = rest;
          return [];
        }
        const name = `${whole.startsWith(" ") ? parent : ""}\n${rest.replace(/:\d+( ?`+)\]\(\S*?\)/, "$1")}`;
        seen.set(name, (seen.get(name) ?? 0) + 1);
        return [[index, { key: `${seen.get(name)} ${name}`, isTicked: box !== " " }]];
      }),
    );
  };
  const ticked = new Set([...tasksIn(old).values()].flatMap(({ key, isTicked }) => (isTicked ? [key] : [])));
  const fresh = tasksIn(text);
  return text.replace(/^( *)- \[ \] /gm, (box, indent: string, index: number) =>
    ticked.has(fresh.get(index)?.key ?? "") ? `${indent}- [x] ` : box,
  );
}
