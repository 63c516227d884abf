// Real VS Code, as code-server, with our extension installed from its .vsix.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { becomes, binary, browser, onPath, repository } from "./support.js";

const CODE_SERVER = process.env.CODE_SERVER ?? onPath("code-server");
/** Settings that keep VS Code from asking other hosts, and from opening anything by itself. */
const QUIET = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "workbench.startupEditor": "none",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "files.autoSave": "off",
  "chat.disableAIFeatures": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
};

const packages = new Map();

/** The path of the .vsix that the packaging command makes from `argument`. */
function vsix(argument) {
  if (!packages.has(argument)) {
    const said = execFileSync("node", [join(repository, "editors/vscode/package.mjs"), argument]);
    packages.set(argument, String(said).match(/--install-extension (.*)/)[1]);
  }
  return packages.get(argument);
}

/** Opens a new folder with these `files` in a new VS Code. */
export async function openEditor(t, { files, settings = {}, hasBinary = true, asksForTrust = false, path }) {
  const scratch = mkdtempSync(join(tmpdir(), "sdd-vscode-"));
  const write = (name, text) => {
    mkdirSync(dirname(join(scratch, name)), { recursive: true });
    writeFileSync(join(scratch, name), text);
  };
  const project = {
    root: join(scratch, "shop"),
    write: (name, text) => write(join("shop", name), text),
    read: (name) => readFileSync(join(scratch, "shop", name), "utf8"),
  };
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  const configure = (more) => write("data/Machine/settings.json", JSON.stringify(more));
  write("data/User/settings.json", JSON.stringify(QUIET));
  configure(settings);

  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch };
  // code-server needs the Node.js that was installed with it. The rest of our path may hold sdd-coverage.
  env.PATH = [dirname(CODE_SERVER), "/usr/bin", "/bin", path].filter(Boolean).join(":");
  // Otherwise VS Code takes its path from a login shell.
  env.VSCODE_CLI = "1";
  const folders = ["--user-data-dir", join(scratch, "data"), "--extensions-dir", join(scratch, "extensions")];
  execFileSync(CODE_SERVER, [...folders, "--install-extension", vsix(hasBinary ? binary : "--no-binary")], { env });
  const options = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check"];
  if (!asksForTrust) options.push("--disable-workspace-trust");
  const server = spawn(CODE_SERVER, [...folders, ...options], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
  t.after(async () => {
    await context.close();
    // The whole group, with the extension's host and our server.
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
    rmSync(scratch, { recursive: true, maxRetries: 5 });
  });
  const url = await new Promise((resolve) => {
    createInterface(server.stdout).on(
      "line",
      (line) => line.includes("HTTP server listening") && resolve(line.match(/http:\S+/)[0]),
    );
  });
  await context.route(
    (address) => address.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  await page.goto(`${url}?folder=${encodeURIComponent(project.root)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();

  /** The commands of our processes that this VS Code has started, such as `lsp`. */
  const running = () => {
    const all = String(execFileSync("ps", ["-A", "-ww", "-o", "pgid=,args="])).split("\n");
    const own = all.filter((line) => Number.parseInt(line, 10) === server.pid);
    return own.flatMap((line) => line.match(/\/sdd-coverage (lsp|serve)/)?.[1] ?? []);
  };
  return { page, project, configure, running };
}

/**
 * Types `text` into the quick input that `key` opens, and takes the row with `label`. An open list does not
 * learn of an extension that loads later, so it is opened again until it has the row.
 */
async function pick(page, key, text, label) {
  const row = page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
  const isPicked = async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press(key);
    await page.locator(".quick-input-widget input").fill(text, { timeout: 3000 });
    await row.click({ timeout: 3000 });
    return true;
  };
  await becomes(() => isPicked().catch(() => false), true);
}

export const runCommand = (page, title) => pick(page, "F1", `>${title}`, title);

export async function goTo(page, file, line, column) {
  await pick(page, "Control+p", `${file}:${line}:${column}`, file.split("/").at(-1));
  await page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`).waitFor();
}

/** The lines of the open file, without inlay hints. */
export const editorLines = (page) => () =>
  page.locator(".editor-instance .view-line").evaluateAll((lines) =>
    lines
      .toSorted((a, b) => a.offsetTop - b.offsetTop)
      .map((line) =>
        [...line.querySelectorAll("span > span:not([class*=dyn-rule])")].map((part) => part.textContent).join(""),
      )
      .map((line) => line.replaceAll("\u00a0", " ")),
  );
