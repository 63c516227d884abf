// The server's own messages. docs/language-server.md describes them.

import {
  type ClientCapabilities,
  type Location,
  NotificationType,
  RequestType,
  type StaticFeature,
} from "vscode-languageclient/node";

export type Status = "missing" | "partial" | "covered";

export interface Group extends Record<Status, number> {
  name: string;
  total: number;
  /** How many of the covered ones fail a gate. */
  failing: number;
}

/** Only the first four fields are there if the server could not read its index. */
export interface Project {
  /** The URI of the workspace folder. */
  folder: string;
  project: string;
  passes: boolean;
  reasons: string[];
  headline?: string;
  coverage?: number;
  cause?: string;
  groups?: Group[];
}

export interface Requirement {
  id: string;
  title: string;
  standing: string;
  hasFailed: boolean;
  hasAnnotations: boolean;
  location: Location;
}

export interface Annotation {
  type: "impl" | "test";
  symbol: string | null;
  file: string;
  description: string;
  hasFailed: boolean;
  location: Location;
}

export const summary = new NotificationType<{ projects: Project[] }>("sdd/summary");
export const requirements = new RequestType<{ folder: string; group: string; status: Status }, Requirement[], void>(
  "sdd/requirements",
);
export const annotations = new RequestType<{ folder: string; id: string }, Annotation[], void>("sdd/annotations");

/** Asks the server to send `sdd/summary`. */
export const wantsSummary: StaticFeature = {
  fillClientCapabilities(capabilities: ClientCapabilities): void {
    capabilities.experimental = { ...capabilities.experimental, sddSummary: true };
  },
  initialize(): void {},
  getState: () => ({ kind: "static" }),
  clear(): void {},
};
