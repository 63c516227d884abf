// Starts and stops the language server, and passes what it says to the status bar and the tree. Every
// rule about specs and coverage is in the server.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import { Pages } from "./page";
import { findProgram, NAME, projectOptions, tryProgram } from "./program";
import { type Project, summary, wantsSummary } from "./protocol";
import { brief, StatusItem } from "./status";
import { RequirementTree } from "./tree";
import { hasDocs, hasLikelySpecs, onPossibleSpec } from "./wake";

const NO_SPECS = `${NAME} found no specs here. Run "${NAME} doctor" in a terminal to see what it passed over.`;

class Extension {
  readonly #context: ExtensionContext;
  readonly #status = new StatusItem();
  readonly #tree = new RequirementTree();
  readonly #view = window.createTreeView(`${NAME}.requirements`, {
    treeDataProvider: this.#tree,
    showCollapseAll: true,
  });
  readonly #output = window.createOutputChannel(NAME, { log: true });
  readonly #pages: Pages;
  #client?: LanguageClient;
  #projects: Project[] = [];
  /** The last start failed. Only the user starts the server again, so that the error shows once. */
  #hasFailed = false;
  /** A call of `wake` is in the queue. A checkout may bring hundreds more. */
  #isWaking = false;
  /** Starts and stops run one after another. */
  #queue: Promise<void> = Promise.resolve();

  constructor(context: ExtensionContext) {
    this.#context = context;
    this.#pages = new Pages(context);
    context.subscriptions.push(
      this.#status,
      this.#view,
      this.#output,
      commands.registerCommand(`${NAME}.openPage`, () => this.#openPage()),
      commands.registerCommand(`${NAME}.restart`, () => this.#restart()),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(NAME) && this.#reconfigure()),
      workspace.onDidChangeWorkspaceFolders(() => {
        if (this.#projects.length > 0) this.#status.show(this.#projects);
        this.wake();
      }),
      onPossibleSpec(() => this.wake()),
    );
  }

  /**
   * Starts the server if the workspace may have specs.
   * @req SCS-EDIT-013
   */
  wake(): void {
    if (this.#isWaking) return;
    this.#isWaking = true;
    this.#enqueue(async () => {
      this.#isWaking = false;
      if (this.#client || this.#hasFailed || !workspace.workspaceFolders) return;
      if (projectOptions().length > 0 || (await hasLikelySpecs())) return this.#start(false);
      // Most projects have docs and no specs. There, even a missing program is no news.
      if (await hasDocs()) await this.#start(false).catch((error: Error) => this.#output.warn(error.message));
    });
  }

  stop(): Promise<void> {
    // A call of `wake` after this must run after this.
    this.#isWaking = false;
    return this.#enqueue(async () => {
      const client = this.#client;
      this.#client = undefined;
      this.#hasFailed = false;
      this.#pages.stop();
      this.#show([]);
      // A client that has failed to start or has crashed cannot be stopped, and need not be.
      await client?.dispose().catch(() => {});
    });
  }

  #reconfigure(): void {
    this.stop();
    this.wake();
  }

  #restart(): Promise<void> {
    this.stop();
    return this.#enqueue(async () => {
      if (workspace.workspaceFolders) await this.#start(true);
      else window.showInformationMessage(`${NAME} needs an open folder.`);
    });
  }

  #enqueue(step: () => Promise<void>): Promise<void> {
    this.#queue = this.#queue.then(step).catch((error: Error) => this.#fail(error.message));
    return this.#queue;
  }

  // @req SCS-EDIT-011
  async #start(isAskedFor: boolean): Promise<void> {
    if (this.#client) return;
    const { path, options } = findProgram(this.#context);
    await tryProgram({ path, options });
    const client = new LanguageClient(
      NAME,
      NAME,
      { command: path, args: ["lsp", ...options] },
      {
        documentSelector: [{ scheme: "file" }],
        outputChannel: this.#output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    this.#client = client;
    client.registerFeature(wantsSummary);
    client.onNotification(summary, ({ projects }) => {
      if (client !== this.#client) return;
      if (projects.length > 0) return this.#show(projects);
      if (isAskedFor) window.showInformationMessage(NO_SPECS);
      this.stop();
    });
    client.onDidChangeState(({ newState }) => {
      if (client !== this.#client || newState !== State.Stopped) return;
      this.#show([]);
      this.#status.showTrouble(`The server has stopped. The output "${NAME}" may say why.`);
    });
    await client.start();
  }

  #show(projects: Project[]): void {
    this.#projects = projects;
    this.#status.show(projects);
    if (this.#client) this.#tree.show(this.#client, projects);
    else this.#tree.clear();
    this.#view.message = projects.length === 1 && projects[0] ? brief(projects[0]) : undefined;
    commands.executeCommand("setContext", `${NAME}.hasSpecs`, projects.length > 0);
  }

  // @req SCS-EDIT-012
  #fail(message: string): void {
    this.#hasFailed = true;
    this.#status.showTrouble(message);
    window.showErrorMessage(message, "Open Settings").then((choice) => {
      if (choice) commands.executeCommand("workbench.action.openSettings", NAME);
    });
  }

  async #openPage(): Promise<void> {
    const choices = this.#projects.map(({ project, folder }) => ({ label: project, folder }));
    if (choices.length === 0) return void window.showInformationMessage(NO_SPECS);
    const chosen = choices.length > 1 ? await window.showQuickPick(choices, { title: "Which project?" }) : choices[0];
    if (chosen) await this.#pages.open(chosen.folder).catch((error: Error) => window.showErrorMessage(error.message));
  }
}

let extension: Extension | undefined;

/** VS Code calls this only in a trusted workspace, because package.json says so. */
export function activate(context: ExtensionContext): void {
  extension = new Extension(context);
  extension.wake();
}

export const deactivate = (): Promise<void> | undefined => extension?.stop();
