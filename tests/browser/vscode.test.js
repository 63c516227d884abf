// Drives the extension in real VS Code. This needs `code-server`, and `npm ci` in editors/vscode.

import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { editorLines, goTo, openEditor, runCommand } from "./code-server.js";
import { becomes, binary, shows } from "./support.js";

const REQUIREMENTS = `- { id: FR-CART-1, title: Sum the lines, text: The total MUST be the sum. }
- { id: FR-CART-10, title: Keep the cart, text: The cart MUST be kept. }
- { id: FR-PAY-1, title: Take a card, text: A card MUST be charged once. }
`;
const SHOP = {
  "requirements.yaml": REQUIREMENTS,
  "src/cart.rs": "// @req FR-CART-1\nfn total() {}\n// @req FR-PAY-01\nfn charge() {}\n",
  "tests/totals.rs": "// @req FR-CART-1\n#[test]\nfn sums() {}\n",
};

const status = (page) => () => page.locator('[id$="sdd-coverage.verdict"]').allInnerTexts();
const says = (page, text) => becomes(async () => (await status(page)()).map((own) => own.trim()), text ? [text] : []);

// @req SCS-EDIT-011, SCS-EDIT-006
test("diagnostics, hover, completion, a quick fix, rename, the tree and the page", async (t) => {
  const { page, project, running } = await openEditor(t, { files: SHOP });
  const line = (number) => async () => (await editorLines(page)())[number - 1];

  await t.test("the status bar and a diagnostic", async () => {
    await says(page, "Requirements: 33.3%, failing");
    await goTo(page, "src/cart.rs", 3, 12);
    await becomes(() => page.locator(".squiggly-error").count(), 1);
  });

  await t.test("a quick fix", async () => {
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget").getByText("Change FR-PAY-01 to FR-PAY-1 (Take a card)").waitFor();
    await page.keyboard.press("Enter");
    await becomes(line(3), "// @req FR-PAY-1");
    await becomes(() => page.locator(".squiggly-error").count(), 0);
  });

  await t.test("a hover, whose link opens the test", async () => {
    await goTo(page, "src/cart.rs", 1, 12);
    await runCommand(page, "Show or Focus Hover");
    await page.locator(".monaco-hover").getByText("The total MUST be the sum.").waitFor();
    await page.locator(".monaco-hover").getByText("tests/totals.rs:1 sums").click();
    await becomes(line(3), "fn sums() {}");
  });

  await t.test("completion, and Enter after a whole id", async () => {
    await goTo(page, "tests/totals.rs", 4, 1);
    await page.keyboard.type("// @req ");
    const rows = () => page.locator(".suggest-widget.visible .monaco-list-row .label-name").allInnerTexts();
    await becomes(rows, ["FR-CART-10", "FR-PAY-1", "FR-CART-1"]);
    await page.keyboard.type("FR-CART-1");
    await becomes(rows, []);
    await page.keyboard.type(", FR-P");
    await becomes(rows, ["FR-PAY-1"]);
    await page.keyboard.press("Enter");
    await page.keyboard.type(" \nfn pays() {}");
    await becomes(line(4), "// @req FR-CART-1, FR-PAY-1 ");
    await says(page, "Requirements: 66.7%, failing");
  });

  await t.test("rename", async () => {
    await goTo(page, "src/cart.rs", 3, 12);
    await page.keyboard.press("F2");
    await becomes(() => page.locator(".rename-input").inputValue(), "FR-PAY-1");
    await page.locator(".rename-input").fill("FR-PAY-7");
    await page.keyboard.press("Enter");
    await becomes(line(3), "// @req FR-PAY-7");
    await runCommand(page, "File: Save All");
    const files = ["requirements.yaml", "src/cart.rs", "tests/totals.rs"];
    await becomes(() => files.filter((file) => project.read(file).includes("FR-PAY-7")), files);
  });

  await t.test("the tree leads to the spec and the code", async () => {
    await page.locator('[id$="sdd-coverage.verdict"]').click();
    const rows = page.locator(".sidebar .customview-tree .monaco-list-row");
    const texts = async () => (await rows.allInnerTexts()).map((text) => text.replace(/\s+/g, ""));
    await becomes(texts, ["CART1of2covered", "PAY1of1covered"]);
    await rows.filter({ hasText: "CART" }).click();
    await rows.filter({ hasText: "Missing" }).click();
    await rows.filter({ hasText: "Keep the cart" }).click();
    await shows(page, "Ln 2, Col 19");
    await becomes(line(2), REQUIREMENTS.split("\n")[1]);
    await rows.filter({ hasText: "PAY" }).click();
    await rows.filter({ hasText: "Take a card" }).locator(".monaco-tl-twistie").click();
    await rows.filter({ hasText: "src/cart.rs:3" }).click();
    await becomes(line(4), "fn charge() {}");
    project.write("src/keep.rs", "// @req FR-CART-10\nfn keep() {}\n");
    project.write("tests/keep.rs", "// @req FR-CART-10\nfn keeps() {}\n");
    await says(page, "Requirements: 100%, passing");
    await becomes(async () => (await texts())[0], "CART2of2covered");
  });

  await t.test("a command opens the page", async () => {
    const opened = page.context().waitForEvent("page");
    await runCommand(page, "sdd-coverage: Open the Coverage Page");
    for (const text of ["3 of 3 covered", "Live"]) await shows(await opened, text);
    assert.deepEqual(running(), ["lsp", "serve"]);
  });
});

// @req SCS-EDIT-013
test("nothing runs or shows until there are specs, or after they have gone", async (t) => {
  const { page, project, running } = await openEditor(t, {
    files: { "docs/notes.md": "# Notes\n", "a.rs": SHOP["src/cart.rs"] },
  });
  await runCommand(page, "sdd-coverage: Start or Restart the Server");
  await shows(page, "sdd-coverage found no specs here.");
  await becomes(running, []);
  await says(page, undefined);
  project.write(".kiro/specs/cart/requirements.md", "### Requirement 1\n\n1. THE cart SHALL total prices\n");
  await says(page, "Requirements: not linked yet");
  assert.deepEqual(running(), ["lsp"]);
  rmSync(join(project.root, ".kiro"), { recursive: true });
  await says(page, undefined);
  await becomes(running, []);
});

// @req SCS-EDIT-012, SCS-EDIT-013
test("nothing runs until the folder is trusted, and then the program on the path does", async (t) => {
  const options = { files: SHOP, asksForTrust: true, hasBinary: false, path: dirname(binary) };
  const { page, running } = await openEditor(t, options);
  await page.getByRole("button", { name: /No, I don't trust/ }).click();
  await goTo(page, "requirements.yaml", 1, 1);
  assert.deepEqual([running(), await status(page)()], [[], []]);
  await runCommand(page, "Workspaces: Manage Workspace Trust");
  await page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await says(page, "Requirements: 33.3%, failing");
});

// @req SCS-EDIT-012
test("a missing program is named, and the setting finds it", async (t) => {
  const { page, configure } = await openEditor(t, { files: SHOP, hasBinary: false });
  await shows(page, "The sdd-coverage program is not in this extension, and not on your PATH.");
  await says(page, "Requirements: not checked");
  configure({ "sdd-coverage.path": "tools/nothing" });
  await shows(page, "The setting sdd-coverage.path names tools/nothing, and there is no such program.");
  configure({ "sdd-coverage.path": binary, "sdd-coverage.arguments": ["--bogus"] });
  await shows(page, "sdd-coverage could not start: error: unexpected argument '--bogus'");
  configure({ "sdd-coverage.path": binary, "sdd-coverage.arguments": ["--exclude", "tests"] });
  await says(page, "Requirements: 0%, failing");
});
