// Each of these once took time that grew with the square of its size, or faster.
import { test } from "vitest";
import { expectEdits, lock } from "./support.ts";

const id = "payments/ledger/«v1¦v2»";
const dotted = "payments.ledger.«v1¦v2»";
const artifact = "payments-ledger-«v1¦v2»-proto";
const version = "«1.2.3¦2.1.0»";
const locked = { "apx.lock": lock(`proto/${id}`, `v${version}`) };

const heads = {
  ".gitattributes": "",
  "a.go": `package a\nimport pb "github.com/acme/apis/proto/${id}"\n`,
  "a.ts": `import "@acme/${artifact}";\n`,
  "A.java": `import com.acme.apis.${dotted}.Entry;\n`,
  "a.proto": `import "${id}/a.proto";\n`,
  "build.gradle": `api "com.acme.apis:${artifact}:${version}"\n`,
};

test.each<[keyof typeof heads, string]>([
  [".gitattributes", "a"],
  ["a.go", "/* "],
  ["a.go", "\n"],
  ["a.ts", "/* "],
  ["a.ts", "\\`"],
  ["a.ts", "(/["],
  ["A.java", "/* "],
  ["a.proto", "/* "],
  ["a.proto", " "],
  ["build.gradle", '"a:b:${'],
  ["build.gradle", "require a["],
])("%s may end in a long run of %j", async (file, piece) => {
  await expectEdits({ ...locked, [file]: heads[file] + piece.repeat(600_000 / piece.length) });
});

test("a comment that nothing closes hides no import", async () => {
  await expectEdits({
    ...locked,
    "a.vue": `/* a */<p>Open with /* here</p>\n<script>${heads["a.ts"]}</script>`,
  });
});

test("a Gradle string of many placeholders may be left open", async () => {
  const open = "${a}".repeat(100);
  await expectEdits({ "build.gradle": `${heads["build.gradle"]}api "a:b:${open}\nrequire "${open}\n` });
});

test("a build of many modules is read once, and not once for each dependency", async () => {
  const many = (file: string, text: string) =>
    Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`m${at}/${file}`, text]));
  const dependency = `<dependency><groupId>com.acme.apis</groupId><artifactId>${artifact}</artifactId><version>\${ledger}</version></dependency>`;
  await expectEdits({
    "pom.xml": `<project><artifactId>root</artifactId><properties><ledger>${version}</ledger></properties></project>`,
    ...many(
      "pom.xml",
      `<project><parent><artifactId>root</artifactId></parent><dependencies>${dependency}</dependencies></project>`,
    ),
    "gradle.properties": `ledger=${version}`,
    ...many("build.gradle", `api "com.acme.apis:${artifact}:$ledger"`),
  });
});
