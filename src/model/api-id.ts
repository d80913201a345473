const linePattern = /^v(\d+)(?:p\d+)?(?:(?:alpha|beta|test)\w*)?$/;

export function isLine(text: string): boolean {
  return linePattern.test(text);
}

export function majorOf(line: string): number {
  return Number(linePattern.exec(line)?.[1]);
}

/** Whether text is `<format>/<domain>/<name>/<line>`, or the same with no domain. */
export function isApiId(text: string): boolean {
  const parts = text.split("/");
  const wellFormed = parts.every((part) => /^\w[\w.-]*$/.test(part));
  return wellFormed && (parts.length === 3 || parts.length === 4) && isLine(lineOfId(text));
}

export function lineOfId(id: string): string {
  return id.slice(id.lastIndexOf("/") + 1);
}

/** What the ids of an API's lines have in common. */
export function familyOfId(id: string): string {
  return id.slice(0, id.lastIndexOf("/"));
}

/** A route, a channel or a name without the lines in it: `/v1/crates` and `/v2/crates` are both `/crates`. */
export function withoutLines(address: string): string {
  return address
    .replace(/(?:^|[/._-])v\d+(?:(?:p\d+)?(?:alpha|beta)\d*)?(?=$|[/._:\s-])/g, "")
    .replace(/\/(?=$|\s)/, "");
}

/** The id and the folder that the standard layout gives a path, under any prefix. */
export function layoutOf(format: string, path: string): { id: string; folder: string } | undefined {
  const parts = path.split("/");
  for (let start = parts.length - 3; start >= 0; start--) {
    if (parts[start] !== format) continue;
    for (const end of [start + 3, start + 4]) {
      const id = parts.slice(start, end).join("/");
      if (isApiId(id)) return { id, folder: parts.slice(0, end).join("/") };
    }
  }
  return undefined;
}

/** The line that a path outside the layout names, as in `api/v1beta1/openapi.yaml` or `specs/v2.yaml`. */
export function lineInPath(path: string): string | undefined {
  return path
    .replace(/\.[a-z]+$/i, "")
    .split("/")
    .findLast(isLine);
}
