// The tree of requirements: project, feature, status, requirement, and then code and tests.

import { EventEmitter, ThemeColor, ThemeIcon, type TreeDataProvider, TreeItem, TreeItemCollapsibleState } from "vscode";
import type { LanguageClient, Location } from "vscode-languageclient/node";
import {
  type Annotation,
  annotations,
  type Group,
  type Project,
  type Requirement,
  requirements,
  type Status,
} from "./protocol";
import { explain, verdictOf } from "./status";

const FAILED = new ThemeIcon("error", new ThemeColor("testing.iconFailed"));

/** The worst comes first. Each status has a shape of its own. */
const STATUSES: [Status, string, ThemeIcon][] = [
  ["missing", "Missing", new ThemeIcon("circle-large-outline", new ThemeColor("testing.iconFailed"))],
  ["partial", "Partial", new ThemeIcon("color-mode", new ThemeColor("testing.iconQueued"))],
  ["covered", "Covered", new ThemeIcon("pass-filled", new ThemeColor("testing.iconPassed"))],
];

/** An item that knows how to get its children. Its `id` keeps it open when the tree is drawn again. */
type Row = TreeItem & { children?: () => Row[] | Promise<Row[]> };

const row = (label: string, fields: Omit<Row, "label">): Row =>
  Object.assign(new TreeItem(label, fields.children && TreeItemCollapsibleState.Collapsed), fields);

// @req SCS-EDIT-011
export class RequirementTree implements TreeDataProvider<Row> {
  readonly #changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.#changed.event;
  #rows: Row[] = [];

  /** A single project needs no row of its own. */
  show(client: LanguageClient, projects: Project[]): void {
    const [only, second] = projects;
    this.#rows = only && !second ? groupRows(client, only) : projects.map((project) => projectRow(client, project));
    this.#changed.fire();
  }

  clear(): void {
    this.#rows = [];
    this.#changed.fire();
  }

  getTreeItem(item: Row): TreeItem {
    return item;
  }

  getChildren(parent?: Row): Row[] | Promise<Row[]> {
    return parent ? (parent.children?.() ?? []) : this.#rows;
  }
}

function projectRow(client: LanguageClient, project: Project): Row {
  return row(project.project, {
    id: project.folder,
    description: verdictOf(project),
    tooltip: explain(project),
    iconPath: new ThemeIcon("root-folder"),
    children: () => groupRows(client, project),
  });
}

function groupRows(client: LanguageClient, { folder, groups = [], coverage }: Project): Row[] {
  const groupRow = (group: Group): Row =>
    row(group.name, {
      id: JSON.stringify([folder, group.name]),
      description:
        coverage === undefined
          ? `${group.total} not linked`
          : `${group.covered} of ${group.total} covered${group.failing ? `, ${group.failing} failing` : ""}`,
      children: () => statusRows(client, folder, group),
    });
  return groups.filter(({ total }) => total > 0).map(groupRow);
}

function statusRows(client: LanguageClient, folder: string, group: Group): Row[] {
  const present = STATUSES.filter(([status]) => group[status] > 0);
  return present.map(([status, label, iconPath]) =>
    row(label, {
      id: JSON.stringify([folder, group.name, status]),
      description: `${group[status]}`,
      iconPath,
      ...(present.length === 1 && { collapsibleState: TreeItemCollapsibleState.Expanded }),
      async children() {
        const found = await client.sendRequest(requirements, { folder, group: group.name, status });
        return found.map((requirement) => requirementRow(client, folder, group, requirement, iconPath));
      },
    }),
  );
}

function requirementRow(
  client: LanguageClient,
  folder: string,
  group: Group,
  requirement: Requirement,
  icon: ThemeIcon,
): Row {
  const { id, title, standing, hasFailed, hasAnnotations, location } = requirement;
  const children = async (): Promise<Row[]> => {
    const found = await client.sendRequest(annotations, { folder, id });
    return found.map((annotation) => annotationRow(client, annotation));
  };
  // The row above already names the feature, so `cart/1.2` shows as `1.2`.
  const prefix = `${group.name}/`;
  return row(id.startsWith(prefix) ? id.slice(prefix.length) : id, {
    id: JSON.stringify([folder, group.name, id, standing]),
    description: title,
    tooltip: `${id} (${standing})\n${title}`,
    iconPath: hasFailed ? FAILED : icon,
    command: open(client, location),
    children: hasAnnotations ? children : undefined,
  });
}

function annotationRow(
  client: LanguageClient,
  { type, symbol, file, description, hasFailed, location }: Annotation,
): Row {
  const place = `${file}:${location.range.start.line + 1}`;
  return row(symbol ?? place, {
    description: symbol ? place : undefined,
    tooltip: description,
    iconPath: hasFailed ? FAILED : new ThemeIcon(type === "test" ? "beaker" : "code"),
    command: open(client, location),
  });
}

function open({ protocol2CodeConverter: convert }: LanguageClient, { uri, range }: Location): TreeItem["command"] {
  return {
    command: "vscode.open",
    title: "Open",
    arguments: [convert.asUri(uri), { selection: convert.asRange(range) }],
  };
}
