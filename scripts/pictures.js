// Makes the pictures in docs/images/ from what the built command writes for a sample repository.
// The comment needs an emoji font, such as Debian's fonts-noto-color-emoji.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { launchChromium } from "./pictures/browser.js";
import { SampleRepository } from "./pictures/repository.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "api-steward-pictures-"));
const pictureOf = (name) => path.join(project, "docs/images", `${name}.png`);

function steward(args, expectedCode) {
  const options = { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  const { status, stdout } = spawnSync(
    process.execPath,
    [path.join(project, "dist/cli.js"), ...args],
    options,
  );
  if (status !== expectedCode) throw new Error(`api-steward ${args.join(" ")} exited with ${status}.`);
  return stdout;
}

async function drawSite(page) {
  steward(["catalog", "site"], 0);
  await page.goto(pathToFileURL(path.join(folder, "_site/index.html")).href);
  const { y, height } = await page.locator("#apis > li").nth(3).boundingBox();
  await page.setViewportSize({ width: 1100, height: Math.ceil(y + height) });
  await page.screenshot({ path: pictureOf("site") });
}

async function drawComment(page) {
  const markdown = steward(["check", "--reporter", "markdown"], 1);
  const html = micromark(markdown, {
    allowDangerousHtml: true,
    extensions: [gfm()],
    htmlExtensions: [gfmHtml()],
  });
  const css = fs.readFileSync(createRequire(import.meta.url).resolve("github-markdown-css"), "utf8");
  const frame =
    "box-sizing: border-box; width: 940px; padding: 16px; font-size: 14px; border: 1px solid #d1d9e0";
  await page.setContent(
    `<!doctype html><style>${css}</style><article class="markdown-body" style="${frame}">${html}</article>`,
  );
  await page.locator("article").screenshot({ path: pictureOf("comment") });
}

let browser;
try {
  browser = await launchChromium();
  const newPage = () => browser.newPage({ viewport: { width: 1100, height: 800 }, colorScheme: "light" });
  const repository = new SampleRepository(folder);
  repository.addHistory();
  await drawSite(await newPage());
  repository.addBranch();
  await drawComment(await newPage());
  console.log(["site", "comment"].map(pictureOf).join("\n"));
} finally {
  await browser?.close();
  fs.rmSync(folder, { recursive: true, force: true });
}
