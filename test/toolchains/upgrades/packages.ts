// A registry on loopback for Go, npm, Maven and pip, with small packages that stand in for generated code.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { promisify } from "node:util";
import { createTarGzip } from "nanotar";
import { listen } from "../../support/github/listen.ts";
import { Folder } from "../../support/repo.ts";

const exec = promisify(execFile);

async function zip(files: Record<string, string | Buffer>) {
  const folder = new Folder(files);
  const script =
    "import sys, zipfile\nwith zipfile.ZipFile('out.zip', 'w') as z:\n for f in sys.argv[1:]: z.write(f)";
  await exec("python3", ["-c", script, ...Object.keys(files)], { cwd: folder.dir });
  return fs.readFileSync(folder.path("out.zip"));
}

/** By path on the registry. Each package can say which line it is. */
async function packagesOf(origin: string, line: string, version: string) {
  const goModule = `github.com/acme/apis/proto/payments/ledger${line === "v1" ? "" : `/${line}`}`;
  const goFile = `${goModule}@v${version}/${line === "v1" ? "v1/" : ""}ledger.go`;
  const goMod = `module ${goModule}\n\ngo 1.21\n`;

  const artifact = `payments-ledger-${line}-proto`;
  const manifest = { name: `@acme/${artifact}`, version, scripts: { install: "exit 1" } };
  const tarball = await createTarGzip([
    { name: "package/package.json", data: JSON.stringify(manifest) },
    { name: "package/index.js", data: `exports.line = "${line}";\n` },
    { name: "package/index.d.ts", data: `export declare const line: "${line}";\n` },
  ]);
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
  const dist = { tarball: `${origin}/npm/${artifact}.tgz`, integrity };

  const javaPackage = `com.acme.apis.payments.ledger.${line}`;
  const classFile = `${javaPackage.replaceAll(".", "/")}/Ledger.class`;
  const java = new Folder({
    "Ledger.java": `package ${javaPackage};\npublic class Ledger { public static String line() { return "${line}"; } }\n`,
  });
  await exec("javac", ["-J-XX:TieredStopAtLevel=1", "-d", ".", "Ledger.java"], { cwd: java.dir });
  const jar = `/maven/com/acme/apis/${artifact}/${version}/${artifact}-${version}`;

  const wheel = `acme_payments_ledger_${line}-${version}`;
  const distribution = `acme-payments-ledger-${line}`;
  return {
    [`/go/${goModule}/@v/v${version}.info`]: JSON.stringify({ Version: `v${version}` }),
    [`/go/${goModule}/@v/v${version}.mod`]: goMod,
    [`/go/${goModule}/@v/v${version}.zip`]: await zip({
      [`${goModule}@v${version}/go.mod`]: goMod,
      [goFile]: `package ledger${line}\n\nconst Line = "${line}"\n`,
    }),
    [`/npm/${manifest.name}`]: JSON.stringify({
      name: manifest.name,
      "dist-tags": { latest: version },
      versions: { [version]: { ...manifest, dist } },
    }),
    [`/npm/${artifact}.tgz`]: Buffer.from(tarball),
    [`${jar}.pom`]: pom("com.acme.apis", artifact, version),
    [`${jar}.jar`]: await zip({ [classFile]: fs.readFileSync(java.path(classFile)) }),
    [`/pypi/${distribution}/`]: `<!DOCTYPE html><a href="/pypi/${wheel}-py3-none-any.whl">${wheel}-py3-none-any.whl</a>`,
    [`/pypi/${wheel}-py3-none-any.whl`]: await zip({
      [`acme_apis/payments/ledger/${line}/ledger_pb2.py`]: `LINE = "${line}"\n`,
      [`${wheel}.dist-info/METADATA`]: `Metadata-Version: 2.1\nName: ${distribution}\nVersion: ${version}\n`,
      [`${wheel}.dist-info/WHEEL`]: "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
      [`${wheel}.dist-info/RECORD`]: "",
    }),
  };
}

export function pom(group: string, artifact: string, version: string, more = "") {
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>${group}</groupId>
  <artifactId>${artifact}</artifactId>
  <version>${version}</version>${more}
</project>
`;
}

export async function startRegistry() {
  const files: Record<string, string | Buffer> = {};
  const authorizations = new Set<string | undefined>();
  const origin = await listen(({ url, headers }, response) => {
    authorizations.add(headers.authorization);
    const file = files[decodeURIComponent(url!)];
    const type = url!.endsWith("/") ? "text/html" : "application/octet-stream";
    response.writeHead(file ? 200 : 404, { "content-type": type }).end(file);
  });
  const publish = async (line: string, version: string) =>
    Object.assign(files, await packagesOf(origin, line, version));
  return { origin, publish, authorizations };
}
