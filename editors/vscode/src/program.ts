// Finds the sdd-coverage program, and the options that the user gives it.

import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";
import { type ExtensionContext, workspace } from "vscode";

export const NAME = "sdd-coverage";

export interface Program {
  path: string;
  /** The project options. */
  options: string[];
}

export const projectOptions = (): string[] =>
  [workspace.getConfiguration(NAME).get<string[]>("arguments") ?? []].flat();

/**
 * Throws an error that tells the user what to do. A wrong setting is an error too, because another
 * program could give another verdict.
 * @req SCS-EDIT-012
 */
export function findProgram(context: ExtensionContext): Program {
  const setting = workspace.getConfiguration(NAME).get<string>("path")?.trim();
  const places = setting ? placesOf(setting) : [context.asAbsolutePath(join("bin", NAME)), ...onPath(NAME)];
  const suffixes = process.platform === "win32" ? [".exe", ""] : [""];
  const path = places.flatMap((place) => suffixes.map((suffix) => place + suffix)).find(isProgram);
  if (path) return { path, options: projectOptions() };
  throw new Error(
    setting
      ? `The setting ${NAME}.path names ${setting}, and there is no such program.`
      : `The ${NAME} program is not in this extension, and not on your PATH. Install it, or name it in the setting ${NAME}.path.`,
  );
}

/** Runs the server with no input, so that a wrong option is reported in the program's own words. */
export function tryProgram({ path, options }: Program): Promise<void> {
  return new Promise((done, fail) => {
    const child = execFile(path, ["lsp", ...options], { windowsHide: true }, (error, _, said) => {
      if (error) fail(new Error(`${NAME} could not start: ${said.split("\n")[0] || error.message}`));
      else done();
    });
    child.stdin?.end();
  });
}

/** A bare name is looked for on the path. Anything else starts at the home folder or the workspace. */
function placesOf(setting: string): string[] {
  if (basename(setting) === setting) return onPath(setting);
  const start = workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  return [resolve(start, setting.replace(/^~(?=[/\\])/, homedir).replace(/^\$\{workspaceFolder\}/, "."))];
}

/** A relative entry of the path is skipped, because it would lead into the project. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  return folders.map((folder) => join(folder, name));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
