import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { compareContracts } from "../../../src/formats/avro/diff/compare.ts";
import { judge } from "../../../src/formats/avro/diff/judge.ts";
import { lintApi } from "../../../src/formats/avro/lint.ts";
import { loadApi } from "../../../src/formats/avro/read/load.ts";
import type { ChangeFact } from "../../../src/model/change.ts";
import { MemoryTree } from "../../../src/workspace/memory-tree.ts";
import { Folder } from "../../support/repo.ts";
import { createPairs } from "./pairs.ts";

const pairCount = 2000;

/** Java's kinds of incompatibility. A branch that a union cannot read hides its cause behind MISSING_UNION_BRANCH. */
const rulesOf: Record<string, RegExp> = {
  NAME_MISMATCH: /type-renamed|branch/,
  FIXED_SIZE_MISMATCH: /fixed-size|branch/,
  MISSING_ENUM_SYMBOLS: /enum-symbol|branch/,
  READER_FIELD_MISSING_DEFAULT_VALUE: /required-field|field-renamed|branch/,
  // Java also says this of a missing field whose enum has a default.
  TYPE_MISMATCH: /type-changed|type-promoted|branch|required-field|field-renamed/,
  MISSING_UNION_BRANCH: /./,
};

/** Java's reader, unlike its SchemaCompatibility and the specification, reads a record under another name. */
function isAboutRecordName({ rule, message, place }: ChangeFact, writer: unknown) {
  if (rule === "avro-type-renamed") return message.startsWith("The record");
  const branch = place.split(".").at(-1);
  return rule.includes("branch") && JSON.stringify(writer).includes(`"type":"record","name":"${branch}"`);
}

function askJava(questions: unknown[]): { faults: string[]; reads: boolean[] }[] {
  const folder = new Folder();
  // Both programs end too soon to gain from the optimising compiler.
  const env = { ...process.env, JDK_JAVA_OPTIONS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC" };
  const here = (file: string) => path.join(import.meta.dirname, file);
  const output = `-Dmdep.outputFile=${folder.path("classpath")}`;
  const goal = ["--batch-mode", "--quiet", "--file", here("pom.xml"), "dependency:build-classpath", output];
  execFileSync("mvn", goal, { env, stdio: "pipe" });
  const classpath = fs.readFileSync(folder.path("classpath"), "utf8");
  const input = questions.map((question) => JSON.stringify(question)).join("\n");
  return execFileSync("java", ["-cp", classpath, here("Oracle.java")], {
    input,
    env,
    encoding: "utf8",
    stdio: "pipe",
  })
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("verdicts and examples agree with Apache Avro's Java library, in both directions", async () => {
  const nextPair = createPairs(20270115);
  const load = (text: string) => {
    const [tree, file] = [new MemoryTree(new Map([["t.avsc", text]])), "t.avsc"];
    return loadApi({ tree, path: file, files: [file], reaches: [], toolFiles: [] });
  };
  const cases = [];
  for (let index = 0; index < pairCount; index++) {
    const texts = nextPair();
    const [before, after] = [await load(texts.before), await load(texts.after)];
    expect(lintApi(after), texts.after).toEqual([]);
    const differences = compareContracts(before, after);
    for (const mode of ["BACKWARD", "FORWARD"] as const) {
      const breaks = differences
        .map((found) => judge(found, { mode }))
        .filter(({ impact }) => impact === "breaking");
      const [writer, reader] = (
        mode === "BACKWARD" ? [texts.before, texts.after] : [texts.after, texts.before]
      ).map((text) => JSON.parse(text));
      cases.push({ mode, reader, writer, breaks, shown: breaks.filter(({ example }) => example) });
    }
  }
  const answers = askJava(
    cases.map(({ reader, writer, shown }) => ({
      reader,
      writer,
      examples: shown.map(({ example }) => example!.value),
    })),
  );

  const figures = { verdicts: cases.length, incompatible: 0, breaks: 0, examples: 0, readDespiteName: 0 };
  cases.forEach(({ breaks, shown, ...question }, index) => {
    const { faults, reads } = answers[index]!;
    const story = JSON.stringify({ ...question, faults, breaks });
    expect(breaks.length > 0, story).toBe(faults.length > 0);
    for (const fault of faults)
      expect(
        breaks.some(({ rule }) => rulesOf[fault]!.test(rule)),
        story,
      ).toBe(true);
    const read = shown.filter((_, at) => reads[at]);
    expect(
      read.filter((change) => !isAboutRecordName(change, question.writer)),
      story,
    ).toEqual([]);
    figures.incompatible += Number(faults.length > 0);
    figures.breaks += breaks.length;
    figures.examples += shown.length;
    figures.readDespiteName += read.length;
  });
  console.log(figures);
  expect(figures.incompatible / figures.verdicts).toBeGreaterThan(0.3);
  expect(figures.incompatible / figures.verdicts).toBeLessThan(0.7);
  expect(figures.examples / figures.breaks).toBeGreaterThan(0.9);
});
