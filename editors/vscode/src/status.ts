// The verdict in the status bar.

import { StatusBarAlignment, ThemeColor, window, workspace } from "vscode";
import { NAME } from "./program";
import type { Project } from "./protocol";

/** The tooltip lists at most this many reasons for each project. */
const MAX_REASONS = 5;
const MAX_REASON_LENGTH = 120;

export class StatusItem {
  readonly #item = window.createStatusBarItem(`${NAME}.verdict`, StatusBarAlignment.Left);

  constructor() {
    this.#item.name = "Requirements";
  }

  /**
   * The item passes only if every project does. With no project, it is hidden.
   * @req SCS-EDIT-011
   */
  show(projects: Project[]): void {
    const [first] = projects;
    if (!first) return void this.#item.hide();
    const failing = projects.filter((project) => !project.passes).length;
    const [icon, verdict] =
      projects.length === 1
        ? [iconOf(first), verdictOf(first)]
        : failing
          ? ["$(error)", `${failing} of ${projects.length} projects fail`]
          : ["$(pass)", `${projects.length} projects pass`];
    // A pass must not seem to speak for a folder in which no spec was found.
    const folders = workspace.workspaceFolders?.length ?? 0;
    const reach = !failing && folders > projects.length ? ` in ${projects.length} of ${folders} folders` : "";
    this.#item.text = `${icon} Requirements: ${verdict}${reach}`;
    this.#item.tooltip = [...projects.map(explain), "Unsaved text counts."].join("\n\n");
    this.#item.command = `${NAME}.requirements.focus`;
    this.#item.backgroundColor = undefined;
    this.#item.show();
  }

  /** Replaces the verdict, which may no longer be true. */
  showTrouble(message: string): void {
    this.#item.text = "$(warning) Requirements: not checked";
    this.#item.tooltip = `${message} Click to try again.`;
    this.#item.command = `${NAME}.restart`;
    this.#item.backgroundColor = new ThemeColor("statusBarItem.warningBackground");
    this.#item.show();
  }

  dispose(): void {
    this.#item.dispose();
  }
}

const isUnlinked = (project: Project): boolean =>
  project.coverage === undefined && Boolean(project.groups?.some(({ total }) => total > 0));

const iconOf = (project: Project): string =>
  project.passes ? "$(pass)" : isUnlinked(project) ? "$(circle-large-outline)" : "$(error)";

/** `62.5%, failing`. A project with no links has no percentage. */
export function verdictOf(project: Project): string {
  const verdict = project.passes ? "passing" : "failing";
  if (project.coverage !== undefined) return `${project.coverage}%, ${verdict}`;
  return isUnlinked(project) ? "not linked yet" : verdict;
}

function shortReason(reason: string): string {
  const own = reason.replace("gate --strict failed: ", "");
  return own.length > MAX_REASON_LENGTH ? `${own.slice(0, MAX_REASON_LENGTH)}…` : own;
}

/** A plain string, so that the project's text is never taken for Markdown. */
export function explain({ project, passes, reasons, headline, cause }: Project): string {
  const lines = [
    `${project}: scan --strict would ${passes ? "pass" : "fail"}`,
    headline,
    ...reasons.slice(0, MAX_REASONS).map((reason) => `• ${shortReason(reason)}`),
    cause,
  ];
  return lines.filter(Boolean).join("\n");
}

/** The line above the tree. If all is covered, the tree cannot show why the project fails. */
export function brief({ headline, coverage, reasons: [reason] }: Project): string | undefined {
  const isHidden = coverage === 100 || headline === undefined;
  return isHidden && reason ? `Failing: ${shortReason(reason)}` : headline;
}
