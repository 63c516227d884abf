// A real daemon on a copy of a fixture, and a page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const binary = process.env.SDD_BINARY ?? join(repository, "target/release/sdd-coverage");
export const onPath = (name) => String(execFileSync("sh", ["-c", `command -v ${name}`])).trim();
const executablePath = process.env.CHROMIUM ?? onPath("chromium");
export const browser = await chromium.launch({ executablePath });
after(() => browser.close());

export async function open(t, { fixture = "shop", files = {}, options = [], env = {}, ...context } = {}) {
  const root = mkdtempSync(join(tmpdir(), "sdd-page-"));
  cpSync(join(repository, "fixtures", fixture), root, { recursive: true });
  let daemon;
  const project = {
    run: (...args) => execFileSync(binary, args, { cwd: root }),
    commit() {
      const script = "git init -q; git add -A; git -c user.name=test -c user.email=test@example.com commit -qm change";
      execFileSync("sh", ["-ec", script], { cwd: root });
    },
    write(name, text) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, "draft.tmp"), text);
      renameSync(join(root, "draft.tmp"), join(root, name));
    },
    edit: (name, from, to) => project.write(name, readFileSync(join(root, name), "utf8").replace(from, to)),
    async start(port = "0") {
      daemon = spawn(binary, ["serve", "--port", port, ...options], {
        cwd: root,
        env: { ...process.env, ...env },
        stdio: ["ignore", "pipe", "ignore"],
      });
      return String(await once(daemon.stdout, "data")).match(/http\S+/)[0];
    },
    stop: () => daemon.kill() && once(daemon, "exit"),
  };
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  const url = await project.start();
  const page = await (await browser.newContext({ locale: "en-GB", ...context })).newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  t.after(async () => {
    await page.context().close();
    await project.stop();
    rmSync(root, { recursive: true });
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return { page, project, url };
}

/** Waits for `look` to give `expected`. */
export async function becomes(look, expected) {
  const deadline = Date.now() + 30_000;
  let seen = await look();
  while (Date.now() < deadline && !isDeepStrictEqual(seen, expected)) seen = await setTimeout(10).then(look);
  assert.deepEqual(seen, expected);
}

export const ids = (page) => () => page.locator("tbody th").allTextContents();

export const shows = (page, text) => page.getByText(text).filter({ visible: true }).first().waitFor();

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

export const follow = (page, name) => page.getByRole("link", { name }).first().click();

/** Gives the page each theme at the width of a laptop and of a phone. */
export async function* eachLook(page) {
  for (const width of [1366, 360]) {
    await page.setViewportSize({ width, height: 768 });
    for (const colorScheme of ["light", "dark"]) yield await page.emulateMedia({ colorScheme });
  }
}

/** Checks that axe finds nothing, and that neither the page nor its list scrolls sideways. */
export async function isAccessible(page) {
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  const tooWide = await page
    .locator("html, .results")
    .evaluateAll((all) => all.filter((own) => own.scrollWidth > own.clientWidth).map((own) => own.tagName));
  assert.deepEqual([...found, ...tooWide], [], `${page.url()} at ${page.viewportSize().width}`);
}
