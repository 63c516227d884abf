// A rough guess at whether the workspace has specs, by the names of its files. The guess only decides
// whether to ask the server, which has the real rules.

import { Disposable, FileType, RelativePattern, type Uri, workspace } from "vscode";
import manifest from "../package.json";

const PREFIX = "workspaceContains:";
/** The same patterns make VS Code load the extension. */
const PATTERNS = manifest.activationEvents
  .filter((event) => event.startsWith(PREFIX))
  .map((event) => event.slice(PREFIX.length));
/** OpenFastTrace and sphinx-needs keep their specs among the other docs, under any name. */
const DOCS = "**/{doc,docs}/**/*.{md,rst}";
const DEPENDENCIES = ["node_modules", ".git", ".venv", "venv", "target", "vendor"];

const exists = async (pattern: string | RelativePattern): Promise<boolean> =>
  (await workspace.findFiles(pattern, `**/{${DEPENDENCIES}}/**`, 1)).length > 0;

// @req SCS-EDIT-013
export async function hasLikelySpecs(): Promise<boolean> {
  for (const pattern of PATTERNS.filter((own) => own !== DOCS)) {
    if (await exists(pattern)) return true;
  }
  return false;
}

export const hasDocs = (): Promise<boolean> => exists(DOCS);

/** Calls `listener` when a file that may be a spec is written. */
export function onPossibleSpec(listener: () => void): Disposable {
  const isOwn = (uri: Uri): boolean =>
    !workspace
      .asRelativePath(uri, false)
      .split("/")
      .some((part) => DEPENDENCIES.includes(part));
  const onFile = (uri: Uri): unknown => isOwn(uri) && listener();
  const watchers = PATTERNS.map((pattern) => workspace.createFileSystemWatcher(pattern, false, false, true));
  for (const watcher of watchers) {
    watcher.onDidCreate(onFile);
    watcher.onDidChange(onFile);
  }
  // A folder that is filled at once, as by git or an agent, brings no events for its files.
  const folders = workspace.createFileSystemWatcher("**/*", false, true, true);
  folders.onDidCreate(async (uri) => isOwn(uri) && (await hasDocuments(uri)) && listener());
  return Disposable.from(folders, ...watchers);
}

async function hasDocuments(folder: Uri): Promise<boolean> {
  try {
    const isFolder = (await workspace.fs.stat(folder)).type === FileType.Directory;
    return isFolder && (await exists(new RelativePattern(folder, "**/*.{md,rst,sdoc,yaml,yml}")));
  } catch {
    // The folder has gone again.
    return false;
  }
}
