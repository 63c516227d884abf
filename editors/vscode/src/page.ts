// Runs `sdd-coverage serve` for the coverage page. A daemon starts when its page is first asked for.

import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { createInterface } from "node:readline";
import { type ExtensionContext, env, Uri } from "vscode";
import { findProgram } from "./program";

export class Pages {
  readonly #context: ExtensionContext;
  /** The daemon of each folder, and the address of its page. */
  readonly #daemons = new Map<string, { daemon: ChildProcess; address: Promise<string> }>();

  constructor(context: ExtensionContext) {
    this.#context = context;
    // The extension's process can end without a call of `deactivate`.
    process.once("exit", () => this.stop());
  }

  // @req SCS-EDIT-011
  async open(folder: string): Promise<void> {
    const { address } = this.#daemons.get(folder) ?? this.#start(folder);
    // In a remote workspace, `openExternal` also forwards the port.
    await env.openExternal(Uri.parse(await address));
  }

  stop(): void {
    for (const { daemon } of this.#daemons.values()) daemon.kill();
    this.#daemons.clear();
  }

  /** The daemon gets a free port and an index of its own, so that it runs beside any other daemon. */
  #start(folder: string): { address: Promise<string> } {
    const { path, options } = findProgram(this.#context);
    const storage = this.#context.storageUri ?? this.#context.globalStorageUri;
    const index = Uri.joinPath(storage, `${createHash("sha256").update(folder).digest("hex")}.db`).fsPath;
    const own = ["--host", "127.0.0.1", "--port", "0", "--log-format", "text", "--log-level", "off"];
    const daemon = spawn(path, ["serve", ...own, ...options], {
      cwd: Uri.parse(folder).fsPath,
      env: { ...process.env, SDD_INDEX: index },
      windowsHide: true,
    });
    const address = new Promise<string>((resolve, reject) => {
      let errors = "";
      daemon.stderr.on("data", (text) => {
        errors += text;
      });
      // The first line is `Coverage page: http://127.0.0.1:PORT/`.
      createInterface(daemon.stdout).once("line", (line) => resolve(line.slice(line.indexOf("http"))));
      daemon.once("error", reject);
      daemon.once("close", () => {
        if (this.#daemons.get(folder)?.daemon === daemon) this.#daemons.delete(folder);
        reject(new Error(`The page could not be started. ${errors}`));
      });
    });
    this.#daemons.set(folder, { daemon, address });
    return { address };
  }
}
