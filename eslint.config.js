import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Each folder of src/, with the folders that it may import. Data flows down this list. */
const layers = {
  model: [],
  schema: ["model"],
  workspace: ["model"],
  idl: ["model", "workspace"],
  formats: ["model", "schema", "workspace", "idl"],
  convert: ["model", "workspace", "idl", "formats"],
  check: ["model", "workspace", "idl", "formats", "convert"],
  catalog: ["model", "workspace", "formats", "check", "report"],
  setup: ["model", "workspace", "formats", "check", "consumer"],
  report: ["model"],
  release: ["model", "workspace", "check", "catalog", "report", "codegen"],
  consumer: ["model", "workspace", "formats", "catalog"],
  codegen: ["model", "workspace", "formats", "check", "catalog", "consumer"],
  github: ["model", "workspace", "check", "report", "release", "consumer"],
  ends: ["model", "workspace", "formats", "check", "catalog", "consumer"],
  host: ["model", "workspace", "formats", "ends"],
  cli: [
    "formats",
    "ends",
    "model",
    "convert",
    "workspace",
    "check",
    "catalog",
    "setup",
    "report",
    "host",
    "release",
    "github",
    "consumer",
    "codegen",
  ],
  actions: [
    "ends",
    "model",
    "workspace",
    "check",
    "catalog",
    "report",
    "host",
    "github",
    "release",
    "consumer",
    "codegen",
  ],
};
const core = [
  "ends",
  "model",
  "idl",
  "convert",
  "schema",
  "workspace",
  "formats",
  "check",
  "catalog",
  "setup",
  "report",
  "release",
  "consumer",
  "codegen",
];

const browserGlobals =
  "addEventListener document getSelection history location navigator Option setTimeout URLSearchParams";

const importDirection = Object.entries(layers).map(([layer, allowed]) => {
  const barred = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  const regex = `^(\\.\\./)+(${barred.join("|")})/`;
  const message = `src/${layer} may import only: ${allowed.join(", ") || "itself"}. See docs/architecture.md.`;
  const dynamicImport = {
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002F")}/]`,
    message,
  };
  const clock = {
    selector: "NewExpression[callee.name='Date'][arguments.length=0]",
    message: "The core is told the date: see Host.",
  };
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": ["error", dynamicImport, ...(core.includes(layer) ? [clock] : [])],
    },
  };
});

export default defineConfig(
  { ignores: ["dist", "bench/.cache"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["**/*.cjs"],
    languageOptions: { globals: { process: "readonly", __dirname: "readonly", module: "readonly" } },
  },
  {
    files: ["src/**/*.ts", "actions/**/*.ts", "bot/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off", "@typescript-eslint/no-non-null-assertion": "off" },
  },
  importDirection,
  {
    files: ["bot/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "/src/(cli|actions)/", message: "What shells share goes in src/github." }] },
      ],
    },
  },
  {
    files: ["src/catalog/site/assets/*.js"],
    languageOptions: {
      globals: Object.fromEntries(browserGlobals.split(" ").map((name) => [name, "readonly"])),
    },
    rules: { "no-restricted-syntax": "off" },
  },
  {
    files: core.map((layer) => `src/${layer}/**`),
    // A program of its own, which the core starts.
    ignores: ["src/formats/typespec/assets/*.js"],
    rules: {
      "no-console": "error",
      "no-restricted-globals": ["error", { name: "process", message: "The core is given its Host." }],
      "no-restricted-properties": ["error", { object: "Date", property: "now" }],
    },
  },
);
