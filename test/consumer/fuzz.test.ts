import fc from "fast-check";
import { expect, test } from "vitest";
import { readToml } from "../../src/consumer/draft/toml-text.ts";
import { YamlText } from "../../src/consumer/draft/yaml-text.ts";
import { readPom } from "../../src/consumer/ecosystems/maven/pom.ts";
import { StewardError } from "../../src/model/errors.ts";
import { damaged, numRuns } from "../input/damage.ts";
import { applied, lock, plan, v1, v2 } from "./support.ts";

const jar = "com.acme.apis:payments-ledger-v1-proto";
const module = "github.com/acme/apis/proto/payments/ledger";
const wheel = "acme-payments-ledger-v1";

const samples = {
  "apx.lock": `${lock()}    modules: [${v1}] # a\n  ${v2}: { ref: "v2.0.0" }\n`,
  "a/apx.lock": `${lock()}    modules:\n      - ${v1}\n`,
  "apx.yaml": `org: acme\ndependencies:\n  - ${v1}@v1.2.3 # a\n  - '${v2}'\n`,
  "api.yaml":
    "apis:\n  - groupId: com.acme.apis\n    type: proto\n    apiId: payments-ledger\n    version: 1.2.3\n    operationIds: [a]\n  - { urn: 'com.acme.apis:proto:payments-ledger:2.1.0', operationIds: b }\n",
  "go.mod": `module a\nrequire (\n\t${module} v1.2.3 // a\n)\nreplace ${module} => ${module} v1.2.4\n`,
  "package.json":
    '{\n "dependencies": {\n  "@acme/payments-ledger-v1-proto": "^1.2.3",\n  "@acme/payments-ledger-v2-proto": "2.0.0",\n  "a": "npm:@acme/payments-ledger-v1-proto@~1.2"\n }\n}',
  "pom.xml":
    "<project><properties><v><!-- a -->1.2.3</v></properties><dependencies><dependency><groupId>com.acme.apis</groupId><artifactId>payments-ledger-v1-proto</artifactId><version>${v}</version></dependency></dependencies></project>",
  "build.gradle": `def v = '1.2.3'\napi "${jar}:$v"\napi('${jar}') { version { strictly '1.2' } }\n`,
  "libs.versions.toml": `[versions]\nv = "1.2.3"\n[libraries]\na = { module = "${jar}", version.ref = "v" }\nb.module = '${jar}'\nc = { module = "${jar}" }\n`,
  "pyproject.toml": `[project]\ndependencies = ["${wheel}[a]>=1.2; b", "acme-payments-ledger-v2"]\n[tool.poetry.dependencies]\n${wheel} = { version = "^1.2" }\n`,
  "requirements.txt": `${wheel}==1.2.3 \\\n  --hash=sha256:00 # a\n-e ../b#egg=c\n`,
  "setup.py": `setup(name="a", install_requires=["${wheel}~=1.2", 'b'])`,
  "a.go": `package a\nimport (\n\t"${module}/v1" // a\n)\nvar e ledgerv1.Entry\n`,
  "a.py": 'from acme_apis.payments.ledger import (v1 as a, b)\nf"{acme_apis.payments.ledger.v1.c}"\n',
  "a.proto":
    'package a;\nimport "payments/ledger/v1/a.proto";\nmessage A { acme.payments.ledger.v1.B b = 1; }\n',
};

function parses(file: string, text: string) {
  try {
    if (file.endsWith(".json")) JSON.parse(text);
    if (file.endsWith(".toml")) readToml(file, text);
    if (file.endsWith(".xml")) readPom({ file, text });
    if (/\.(yaml|lock)$/.test(file)) new YamlText(file, text);
    return true;
  } catch {
    return false;
  }
}

test.each(Object.entries(samples))(
  "a damaged %s is refused, or parses after its upgrade as before",
  async (file, sample) => {
    const holds = fc.asyncProperty(damaged(sample), async (text) => {
      const files = { "apx.lock": lock(), [file]: text };
      const made = await plan(files).catch((error) => void expect(error).toBeInstanceOf(StewardError));
      if (text === sample) expect(made!.edits.map((edit) => edit.file)).toContain(file);
      if (made && parses(file, text)) expect(parses(file, String(applied(files, made)[file]))).toBe(true);
    });
    await fc.assert(holds, { seed: 1, numRuns: numRuns / 15, examples: [[sample]] });
  },
);
