// Builds dist/sdd-coverage-SYSTEM.vsix in the repository, with the binary inside.
//
//   node package.mjs                 builds the release binary first
//   node package.mjs PATH            takes the binary at PATH, which must be for this system
//   node package.mjs --no-binary     leaves the binary out, for any system

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = import.meta.dirname;
const repository = resolve(here, "../..");
const program = process.platform === "win32" ? "sdd-coverage.exe" : "sdd-coverage";

/** @returns {string} the path of the binary, wherever Cargo keeps its output */
function buildBinary() {
  const options = ["build", "--release", "--locked", "--message-format=json-render-diagnostics"];
  const messages = execFileSync("cargo", options, {
    cwd: repository,
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  return String(messages)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).executable)
    .findLast(Boolean);
}

/**
 * Puts the extension's files into `folder`, and returns the path of the .vsix made from them.
 * @req SCS-EDIT-012
 * @param {string} folder
 * @param {string | undefined} binary
 * @returns {Promise<string>}
 */
async function pack(folder, binary) {
  await build({
    entryPoints: [join(here, "src/extension.ts")],
    outfile: join(folder, "dist/extension.js"),
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  const { scripts, devDependencies, ...manifest } = JSON.parse(readFileSync(join(here, "package.json"), "utf8"));
  const files = ["dist", "README.md", ...(binary ? ["bin"] : [])];
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, files }, null, 2));
  copyFileSync(join(here, "README.md"), join(folder, "README.md"));
  if (binary) {
    mkdirSync(join(folder, "bin"));
    copyFileSync(binary, join(folder, "bin", program));
  }
  const target = binary && `${process.platform}-${process.arch}`;
  const packagePath = join(repository, "dist", `sdd-coverage-${target ?? "universal"}.vsix`);
  mkdirSync(join(repository, "dist"), { recursive: true });
  await createVSIX({
    cwd: folder,
    packagePath,
    target,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  return packagePath;
}

const given = process.argv[2];
// `npm run` changes the folder, and keeps the user's own in INIT_CWD.
const binary = given === "--no-binary" ? undefined : resolve(process.env.INIT_CWD ?? ".", given ?? buildBinary());
const folder = mkdtempSync(join(tmpdir(), "sdd-vsix-"));
try {
  console.log(`Install it with: code --install-extension ${await pack(folder, binary)}`);
} finally {
  rmSync(folder, { recursive: true });
}
