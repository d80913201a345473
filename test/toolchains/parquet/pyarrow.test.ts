import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Folder, Repo } from "../../support/repo.ts";
import { check, cli } from "../../support/run.ts";

const notation = `message crate {
  required int64 id;
  optional binary note (UTF8);
  optional int32 small (UINT_8);
  optional fixed_len_byte_array(4) price (DECIMAL(9,2));
  optional int32 day (DATE);
  optional int64 at (TIMESTAMP_MILLIS);
  optional int64 local (TIMESTAMP(NANOS,false));
  optional int64 clock (TIME(MICROS,false));
  optional fixed_len_byte_array(4) digest;
  optional int32 nothing (UNKNOWN);
  optional group tags (LIST) { repeated group bag { optional binary array_element (STRING); } }
  optional group counts (MAP) {
    repeated group map (MAP_KEY_VALUE) { required binary key (UTF8); optional int32 value; }
  }
  optional group size { required double width; }
}`;

function written() {
  const folder = new Folder({ "written.parquet": notation });
  execFileSync("python3", [path.join(import.meta.dirname, "write.py")], { cwd: folder.dir });
  return folder;
}

async function diff(folder: Folder, before: string, after: string) {
  const result = await cli(folder, ["diff", after, "--against", `./${before}`, "--json"]);
  const [api] = result.json().apis;
  expect(api.status).toBe("passed");
  return api.changes.map(({ impact, rule }: any) => `${impact} ${rule}`).sort();
}

test("footers compare with each other, with message notation and with Arrow's print of them", async () => {
  const folder = written();
  for (const same of ["legacy.parquet", "written.parquet", "printed.parquet.txt"]) {
    expect(await diff(folder, same, "base.parquet"), same).toEqual([]);
    expect(await diff(folder, same, "edited.parquet"), same).toEqual([
      "breaking parquet-annotation-changed",
      "breaking parquet-column-removed",
      "breaking parquet-required-column-added",
      "breaking parquet-type-changed",
      "safe parquet-column-added",
    ]);
  }
  const { apis } = await check(folder, { command: "lint", targets: ["base.parquet"] });
  expect(apis).toMatchObject([{ status: "passed", findings: [] }]);
});

test("a data file in the layout is checked, and one that is cut short is explained", async () => {
  const folder = written();
  const [base, edited] = ["base", "edited"].map((name) => fs.readFileSync(folder.path(`${name}.parquet`)));
  const file = "parquet/depot/crates/v1/crates.parquet";
  const repo = new Repo({ [file]: base!, "data/sample.parquet": base! });
  repo.write({ [file]: edited!, "data/sample.parquet": edited! });
  expect((await check(repo)).apis).toMatchObject([
    { id: "parquet/depot/crates/v1", status: "failed", bump: "major" },
  ]);

  repo.write({ [file]: base!.subarray(0, -20) });
  expect((await check(repo)).apis[0]!.findings).toMatchObject([
    { rule: "schema-unreadable", message: expect.stringContaining("cut short") },
  ]);
});
