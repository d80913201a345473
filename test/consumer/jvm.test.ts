import { expect, test } from "vitest";
import { expectEdits, plan, survey } from "./support.ts";

const artifact = "payments-ledger-«v1¦v2»-proto";
const name = `com.acme.apis:${artifact}`;
const version = "«1.2.3¦2.1.0»";
const dependency = (id: string, rest = "") =>
  `<dependency><groupId>com.acme.apis</groupId><artifactId>${id}</artifactId>${rest}</dependency>`;
const child = (body: string) => `<project><parent><artifactId>root</artifactId></parent>\n${body}</project>`;

test("moves a multi-module build through its property and its dependencyManagement", async () => {
  const files = {
    "pom.xml": `<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Søren 🙂 &amp; co: ${dependency("payments-ledger-v1-proto")} -->
  <groupId>com.acme.apis</groupId>
  <artifactId>root</artifactId>
  <version>1.2.3</version>
  <properties>
    <ledger.version><!-- was 1.2.3 --> ${version} </ledger.version>
  </properties>
  <dependencyManagement><dependencies>
    <dependency>
      <groupId>\${project.groupId}</groupId>
      <artifactId>${artifact}</artifactId>
      <version>\${ledger.version}</version>
    </dependency>
    ${dependency("payments-ledger-v10-proto", "<version>1.2.3</version>")}
  </dependencies></dependencyManagement>
</project>
`,
    "a/pom.xml": child(`<dependencies>${dependency(artifact)}</dependencies>`),
    "b/pom.xml": child(
      `<dependencies>${dependency(artifact, "<version>${ledger.version}</version>")}${dependency("other", "<exclusions><exclusion><groupId>com.acme.apis</groupId><artifactId>payments-ledger-v1-proto</artifactId></exclusion></exclusions>")}</dependencies>`,
    ),
    "a/src/main/java/com/shop/vendor/A.java": `package com.shop.vendor;
import com.acme.apis.payments.ledger.«v1¦v2».Entry;
import static com.acme.apis.payments.ledger.«v1¦v2».Kind.*;
import com.acme.apis.payments.ledger.v10.Book;
import com.acme.apis.payments.ledger.v1beta1.Draft;
/** Not com.acme.apis.payments.ledger.v1.Entry. */
class A { char q = '"'; com.acme.apis.payments.ledger.«v1¦v2».Entry e; String s = "com.acme.apis.payments.ledger.v1.X"; }`,
    "a/src/main/kotlin/B.kt": "import com.acme.apis.payments.ledger.«v1¦v2».Entry as Row\n",
    "a/target/generated-sources/C.java": "import com.acme.apis.payments.ledger.v1.Entry;",
  };
  const { steps } = await expectEdits(files);
  expect(steps[0]!.from?.version).toBe("v1.2.3");
});

test("writes the version out where its property is shared, or a BOM from elsewhere gave it", async () => {
  await expectEdits({
    "pom.xml": `<project><artifactId>root</artifactId><properties><apis.version>1.2.3</apis.version></properties><dependencies>${dependency(artifact, "<version>«${apis.version}¦2.1.0»</version>")}</dependencies></project>`,
    "a/pom.xml": child(
      `<dependencies>${dependency("users-v1-proto", "<version>${apis.version}</version>")}</dependencies>`,
    ),
  });
  await expectEdits({
    "pom.xml": `<project><dependencies><dependency>\n  <groupId>com.acme.apis</groupId>\n  <artifactId>${artifact}</artifactId>«¦\n  <version>2.1.0</version>»\n</dependency></dependencies></project>`,
  });
});

test("drops the old artifact beside the new one, and refuses broken XML", async () => {
  await expectEdits({
    "pom.xml": `<project><dependencies>\n«  ${dependency("payments-ledger-v1-proto", "<version>[1.0,2.0)</version>")}\n¦»  ${dependency("payments-ledger-v2-proto", "<version>«2.0.0¦2.1.0»</version>")}\n</dependencies></project>`,
  });
  await expect(
    plan({ "pom.xml": `<project>\n${dependency("payments-ledger-v1-proto")}\n</projet>` }),
  ).rejects.toThrow(/^pom.xml:3: .*Mend the XML/);
});

test("moves each Gradle notation", async () => {
  const { commands } = await expectEdits({
    "settings.gradle": "include 'a', 'b'",
    gradlew: "",
    "a/gradle.lockfile": "com.acme.apis:payments-ledger-v1-proto:1.2.3=compileClasspath",
    "gradle.properties": `# versions\nledgerVersion = ${version}\napisVersion=1.2.3\n`,
    "a/build.gradle": `ext.own = '${version}'
dependencies {
  // implementation 'com.acme.apis:payments-ledger-v1-proto:1.0.0'
  implementation '${name}:${version}'
  api "${name}:$ledgerVersion"
  api "${name}:\${own}:sources@jar"
  testImplementation group: 'com.acme.apis', name: '${artifact}', version: «apisVersion¦"2.1.0"»
  api version: '${version}', transitive: false, name: '${artifact}', group: 'com.acme.apis'
  implementation "com.acme.apis:payments-ledger-v10-proto:$apisVersion"
}
configurations.all { resolutionStrategy.force 'com.acme.apis:payments-ledger-v1-proto:1.2.3' }`,
    "b/build.gradle.kts": `val ledgerVersion: String by project
val mine = "${version}"
dependencies {
  implementation("${name}:\${property("ledgerVersion")}")
  implementation(group = "com.acme.apis", name = "${artifact}", version = mine)
  implementation("com.acme.apis", "${artifact}", "«1.+¦2.1.0»")
  implementation(group = "com.acme.apis", name = "${artifact}", classifier = "lite", version = "${version}")
  implementation("${name}")
}`,
  });
  expect(commands).toEqual(["$ ./gradlew --project-dir=a dependencies --write-locks"]);
});

test("moves a version catalog, and keeps its aliases", async () => {
  const toml = `[versions]
ledger = "${version}" # money
apis = "1.2.3"
rich = { strictly = "«[1.2,2.0)¦2.1.0»", reject = ["1.2.1"] }

[libraries]
ledger-v1 = { module = "${name}", version.ref = "ledger" }
shared = { group = "com.acme.apis", name = "${artifact}", «version.ref = "apis"¦version = "2.1.0"» }
rich = { module = "${name}", version = { ref = "rich" } }
plain = '${name}:${version}'
users = { module = "com.acme.apis:users-v1-proto", version.ref = "apis" }
`;
  await expectEdits({ "gradle/libs.versions.toml": toml });
  const { pins } = await survey({
    "build.gradle": "def v = '1.3.0'\nimplementation \"com.acme.apis:payments-ledger-v1-proto:$v\"",
  });
  expect(pins[0]!.pin).toMatchObject({ version: "v1.3.0", uses: [{ line: 2 }] });
});

test("a version that a platform from elsewhere gave is written out, and one of the build's own is not", async () => {
  await expectEdits({
    "gradle/libs.versions.toml": `[libraries]
inline = { module = "${name}"«¦, version = "2.1.0"» } # money
parts = { name = "${artifact}"«¦, version = "2.1.0"», group = "com.acme.apis" }
plain = "${name}«¦:2.1.0»"
dotted."module" = "${name}" # money«¦\ndotted.version = "2.1.0"»
[libraries.table]
module = "${name}"«¦\nversion = "2.1.0"»
`,
    "build.gradle": `api group: 'com.acme.apis', name: '${artifact}'«¦, version: '2.1.0'»`,
    "a/build.gradle.kts": `api(group = "com.acme.apis", name = "${artifact}"«¦, version = "2.1.0"»)`,
    "b/pom.xml": child(dependency(artifact, `<version>${version}</version>`)),
    "d/pom.xml": child(dependency(artifact, "«<version/>¦<version>2.1.0</version>»")),
    "c/pom.xml": child(dependency(artifact, "«¦<version>2.1.0</version>»")),
  });
  await expectEdits({
    "gradle/libs.versions.toml": `[libraries]\nledger = { module = "${name}" }\n`,
    "platform/build.gradle": `dependencies { constraints { api '${name}:${version}' } }`,
  });
});

test("moves a Gradle version that is appended, put together, or given in a block", async () => {
  await expectEdits({
    "build.gradle": `def own = '${version}', shared = '1.2.3', major = '1', minor = '2'
dependencies {
  implementation '${name}:' + own
  api("${name}:" + «shared¦"2.1.0"»)
  api("com.acme.apis:users-v1-proto:" + shared)
  api '${name}:' + «lookUp('ledger')¦"2.1.0"»
  api "${name}:«$major.$minor¦2.1.0»"
  runtimeOnly('${name}') {
    because 'of 1.2.3'
    version { strictly '«[1.2,2.0)¦2.1.0»'; prefer("${version}"); reject '1.2.1' }
  }
  runtimeOnly('${name}:${version}') { version { require '${version}' } }
  runtimeOnly('com.acme.apis:users-v1-proto') { version { strictly '1.2.3' } }
}`,
  });
  await expectEdits({ "build.gradle": `version = '1.2.3'\napi "${name}:«$version¦2.1.0»"` });
});
