import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

// Only `import type` is erased: `import { type A }` still loads the file. A dynamic import comes too late to matter.
const staticImport = /^(?:import|export) (?!type )(?:[^;"]* from )?"(\.[^"]+)"/gm;

/** One cycle for each import that closes one. */
function cyclesAmong(sources: Map<string, string>): string[] {
  const cycles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, trail: string[]): void => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const [, target] of (sources.get(file) ?? "").matchAll(staticImport))
      visit(path.posix.join(path.posix.dirname(file), target!), [...trail, file]);
  };
  for (const file of sources.keys()) visit(file, []);
  return cycles;
}

test("a cycle is found, unless it is of types or loads on demand", () => {
  const closedBy = (text: string) =>
    cyclesAmong(
      new Map([
        ["a.ts", 'import {\n  b,\n} from "./x/b.ts";'],
        ["x/b.ts", text],
      ]),
    );
  for (const start of ["import { a } from", "import { type A } from", "export * from", "import"])
    expect(closedBy(`${start} "../a.ts";`)).toEqual(["a.ts → x/b.ts → a.ts"]);
  expect(closedBy('import type { A } from "../a.ts";')).toEqual([]);
  expect(closedBy('export const load = () => import("../a.ts");')).toEqual([]);
});

test("no file imports itself at run time, by however long a way", () => {
  const files = ["src", "bot", "actions"]
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
    )
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /\.[jt]s$/.test(file));
  expect(files).toContain("src/check/run.ts");
  expect(cyclesAmong(new Map(files.map((file) => [file, fs.readFileSync(file, "utf8")])))).toEqual([]);
});
