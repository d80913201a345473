import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { launchChromium } from "../../../scripts/pictures/browser.js";
import { catalogOf, markupText, releasedRepo, site, successorId } from "../../catalog/site/support.ts";
import type { Folder } from "../../support/repo.ts";
import { invoicesId } from "../../support/specs.ts";

const types: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};
const prefix = "/teams/apis/";

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Serves a site under a sub-path. `faults` gathers errors, dialogs and requests for anything else. */
async function visit(place: Folder, options: BrowserContextOptions = {}) {
  const { output } = await site(place);
  const server = http.createServer(({ url = "" }, response) => {
    const name = decodeURIComponent(url.replace(/\?.*/, "")).replace(/\/$/, "/index.html");
    const file = path.join(output, name.slice(prefix.length));
    if (!name.startsWith(prefix) || !fs.existsSync(file)) return response.writeHead(404).end();
    response
      .writeHead(200, { "content-type": types[path.extname(file)] ?? "text/plain" })
      .end(fs.readFileSync(file));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`;
  const page = await browser.newPage(options);
  onTestFinished(() => page.close().finally(() => server.close()));
  const faults: string[] = [];
  page.on("request", (request) => request.url().startsWith(base) || faults.push(request.url()));
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => (faults.push("a dialog"), dialog.dismiss()));
  await page.clock.setFixedTime("2027-01-15T12:00:00Z");
  await page.goto(base);
  return { page, base, faults };
}

const shownIds = (page: Page) => page.locator("#apis > li:not([hidden]) a").allTextContents();
const overflow = (page: Page) => page.evaluate("document.documentElement.scrollWidth - innerWidth");

it("can be used by keyboard alone, under a sub-path, with no outside request", async () => {
  const { page, base, faults } = await visit(releasedRepo(), {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const tabTo = async (selector: string) => {
    for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
      expect(presses).toBeLessThan(20);
      await page.keyboard.press("Tab");
    }
  };
  await page.keyboard.press("Tab");
  expect(await page.locator(".skip:focus").boundingBox()).toMatchObject({ y: expect.closeTo(6, -1) });
  await page.keyboard.press("/");
  await page.keyboard.type("BILLING currency");
  expect(await shownIds(page)).toEqual([successorId]);
  await page.keyboard.press("Enter");
  expect(await page.evaluate("getComputedStyle(document.activeElement, '::after').outlineStyle")).toBe(
    "solid",
  );
  await page.keyboard.press("Enter");
  await page.waitForURL(`${base}apis/${successorId}/index.html`);

  await tabTo("[type=radio]");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await tabTo("[data-copy]");
  await page.keyboard.press("Enter");
  await page.getByText("Copied").waitFor();
  expect(await page.evaluate("navigator.clipboard.readText()")).toBe(
    "npm install @acme/billing-invoices-v2-proto@2.0.0",
  );
  expect(
    await page.getByAltText("v2.0.0: stable").evaluate((image: any) => image.naturalWidth),
  ).toBeGreaterThan(50);

  await page.goBack();
  expect(await shownIds(page)).toEqual([successorId]);
  await page.goto(`${base}apis/${invoicesId}/#v1.0.0-beta.1`);
  expect(await page.getByText(`${invoicesId}/v1.0.0-beta.1`).isVisible()).toBe(true);
  expect(faults).toEqual([]);
});

it("counts down in UTC on the day that it is read, and then calls the API sunset", async () => {
  const { page, base } = await visit(releasedRepo(), { timezoneId: "Pacific/Kiritimati" });
  for (const [now, notice] of [
    ["2027-01-15T12:00:00Z", /is deprecated[^]*45 days left/],
    ["2027-03-01T23:59:00Z", /is deprecated[^]*last day/],
    ["2027-03-02T00:01:00Z", /is switched off[^]*ended 1 day ago/],
  ] as const) {
    await page.clock.setFixedTime(now);
    await page.goto(`${base}apis/${invoicesId}/`);
    expect(await page.getByRole("note").innerText()).toMatch(notice);
  }
  expect(await page.locator(".promise p").innerText()).toMatch(/^Switched off/);
  expect(await page.locator("[aria-current]").innerText()).toMatch(/^sunset/);
  await page.goto(`${base}?lifecycle=sunset`);
  expect(await shownIds(page)).toEqual([invoicesId]);
});

it("searches and filters 1,000 APIs", async () => {
  const modules = Array.from({ length: 1000 }, (_, number) => ({
    id: `${number % 2 ? "proto" : "openapi"}/domain${number % 5}/api${number}/v1`,
    version: "v1.0.0",
    lifecycle: number % 100 === 0 ? "deprecated" : "stable",
    description: number === 777 ? "Crème brûlée orders" : `Serves thing ${number}`,
    tags: number % 250 === 0 ? ["gold, plated"] : [],
  }));
  const { page, base, faults } = await visit(catalogOf(modules));
  const status = () => page.locator("[role=status]").textContent();
  expect(await status()).toBe("1,000 APIs");
  await page.selectOption("[name=format]", "openapi");
  await page.selectOption("[name=domain]", "domain0");
  expect(await status()).toBe("100 of 1,000 APIs");
  await page.click(".tile.deprecated");
  await page.selectOption("[name=tag]", "gold, plated");
  await page.reload();
  expect(await shownIds(page)).toEqual(["openapi/domain0/api0/v1", "openapi/domain0/api500/v1"]);
  await page.click("#clear");
  await page.fill("[name=q]", "creme");
  expect(await shownIds(page)).toEqual(["proto/domain2/api777/v1"]);
  await page.goto(`${base}?tag=gone`);
  expect(await page.locator("#no-match").isVisible()).toBe(true);
  expect(faults).toEqual([]);
});

/** The colour of each visible text, and the backgrounds behind it from the outermost in. */
const textColours = `[...document.querySelectorAll("body *")]
  .filter((element) => element.checkVisibility() && [...element.childNodes].some((node) => node.data?.trim()))
  .map((element) => {
    const layers = [];
    for (let at = element; at; at = at.parentElement) layers.unshift(getComputedStyle(at).backgroundColor);
    const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const paint = (colour) => ((canvas.fillStyle = colour), canvas.fillRect(0, 0, 1, 1), [...canvas.getImageData(0, 0, 1, 1).data]);
    return [element.textContent, layers.map(paint).at(-1), paint(getComputedStyle(element).color)];
  })`;

function luminance(colour: number[]) {
  const linear = colour.map((byte) => (byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
  return 0.2126 * linear[0]! + 0.7152 * linear[1]! + 0.0722 * linear[2]! + 0.05;
}

it.each(["light", "dark"] as const)(
  "is legible on a phone in %s, and markup stays text",
  async (colorScheme) => {
    const repo = releasedRepo();
    const long = `openapi/${"long".repeat(20)}/v0`;
    const modules = [
      { id: invoicesId, description: markupText, tags: [markupText] },
      { id: long, description: "x".repeat(300) },
    ];
    repo.commit({ "catalog/catalog.yaml": { modules } });
    const { page, base, faults } = await visit(repo, { colorScheme, viewport: { width: 320, height: 640 } });
    for (const address of ["", `apis/${long}/`, `apis/${invoicesId}/`]) {
      await page.goto(base + address);
      expect(await overflow(page)).toBeLessThanOrEqual(0);
      const texts = await page.evaluate<[string, number[], number[]][]>(textColours);
      const ratios = texts.map(([text, back, front]) => ({
        text,
        ratio: luminance(back) / luminance(front),
      }));
      expect(ratios.length).toBeGreaterThan(20);
      expect(ratios.filter(({ ratio }) => (colorScheme === "light" ? ratio : 1 / ratio) < 4.5)).toEqual([]);
    }
    expect(await page.locator(".lead").innerText()).toBe(markupText);
    expect(faults).toEqual([]);
  },
);

it("can be read with no script", async () => {
  const { page } = await visit(releasedRepo(), { javaScriptEnabled: false });
  expect(await shownIds(page)).toEqual([invoicesId, successorId]);
  expect(await page.locator("#filters").isVisible()).toBe(false);
  await page.locator("#apis a").first().click();
  await page.getByText("Python", { exact: true }).click();
  expect(await page.getByText("pip install").isVisible()).toBe(true);
});
