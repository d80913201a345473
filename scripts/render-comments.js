// Draws sample comments as GitHub would, to look at in a browser.
// Usage: node scripts/render-comments.js FOLDER [REPORT.json…]
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [folder, ...reportFiles] = process.argv.slice(2);
if (!folder) {
  console.error("Usage: node scripts/render-comments.js FOLDER [REPORT.json…]");
  process.exit(2);
}

// Node 20 cannot import TypeScript.
const { outputFiles } = await build({
  stdin: {
    contents: ["src/report/markdown.ts", "test/report/samples.ts", "test/report/gfm.ts"]
      .map((file) => `export * from "./${file}";`)
      .join("\n"),
    resolveDir: fileURLToPath(new URL("..", import.meta.url)),
  },
  bundle: true,
  format: "esm",
  platform: "node",
  write: false,
});
const bundle = `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`;
const { renderMarkdown, samples, hugeReport, htmlOf } = await import(bundle);

const css = readFileSync(createRequire(import.meta.url).resolve("github-markdown-css"), "utf8");
const frame = `.markdown-body { box-sizing: border-box; width: 814px; margin: 16px; padding: 16px;
  font-size: 14px; border: 1px solid #d1d9e0; border-radius: 6px } body { display: flex; align-items: start }`;

const reports =
  reportFiles.length > 0
    ? reportFiles.map((file) => [basename(file, ".json"), JSON.parse(readFileSync(file, "utf8"))])
    : Object.entries({ ...samples, huge: hugeReport(1000, 10) });

mkdirSync(folder, { recursive: true });
for (const [name, report] of reports) {
  const markdown = renderMarkdown(report, {
    maxLength: 60_000,
    linkTo: (file, line) => `https://github.example/acme/apis/blob/main/${file}#L${line}`,
  });
  const folded = htmlOf(markdown);
  const views = [folded, folded.replaceAll("<details>", "<details open>")];
  const body = views.map((html) => `<article class="markdown-body">${html}</article>`).join("");
  const page = join(folder, `${name}.html`);
  writeFileSync(page, `<!doctype html><meta charset="utf-8"><style>${css}${frame}</style>${body}`);
  console.log(page);
}
