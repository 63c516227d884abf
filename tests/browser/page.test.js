import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { test } from "node:test";
import { becomes, eachLook, follow, ids, isAccessible, open, press, shows } from "./support.js";

const manyRequirements = (count) =>
  Array.from({ length: count }, (_, n) => `- {id: FR-${n + 1}, title: T${n + 1}, text: D}\n`).join("");

// @req SCS-WEB-002
test("the summary, orphans, tasks and downloads", async (t) => {
  const { page } = await open(t);
  await shows(page, "62.5% 5 of 8 covered");
  assert.deepEqual(await page.locator(".figures a").allTextContents(), ["5 covered", "1 partial", "2 missing"]);
  await follow(page, "Orphans");
  await shows(page, "An annotation names FR-PAY-01. Did you mean FR-PAY-1?");
  await shows(page, "Task TASK-6 names FR-GIFT-1.");
  await follow(page, "Tasks");
  await press(page, "Open");
  await becomes(ids(page), ["TASK-4", "TASK-5", "TASK-6"]);
  assert.match(await page.locator("tbody tr").last().textContent(), /Orphan/);
  const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "CSV")]);
  assert.deepEqual([download.suggestedFilename(), await download.failure()], ["traceability.csv", null]);
});

// @req SCS-WEB-003
test("filters, search and order live in the URL", async (t) => {
  const { page } = await open(t);
  await press(page, "Missing");
  await becomes(ids(page), ["AR-OPS-2", "FR-CART-10"]);
  await press(page, "Partial");
  await becomes(ids(page), ["AR-OPS-2", "FR-CART-10", "FR-PAY-2"]);
  await press(page, "FR");
  await becomes(ids(page), ["FR-CART-10", "FR-PAY-2"]);
  await press(page, "Updated");
  await becomes(ids(page), ["FR-PAY-2", "FR-CART-10"]);
  assert.equal(await page.locator("[aria-sort=descending]").textContent(), "Updated");
  await page.getByRole("searchbox").pressSequentially("browser tab");
  await becomes(ids(page), ["FR-CART-10"]);
  await page.reload();
  await becomes(ids(page), ["FR-CART-10"]);
  assert.equal(await page.getByRole("searchbox").inputValue(), "browser tab");
  await page.goBack();
  await becomes(ids(page), ["FR-PAY-2", "FR-CART-10"]);
  await becomes(() => page.getByRole("searchbox").inputValue(), "");
  await page.getByRole("button", { name: "SHIP" }).click();
  await follow(page, "Clear the filters");
  await becomes(async () => (await ids(page)()).length, 8);
});

// @req SCS-WEB-003, SCS-WEB-005
test("the detail is linkable, and the keyboard leads there and back with the filters", async (t) => {
  const { page, url } = await open(t);
  await page.getByRole("button", { name: "Partial", exact: true }).press("Space");
  await becomes(ids(page), ["FR-PAY-2"]);
  for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  for (const text of [
    "Needs tests",
    "A paid order MUST be refundable.",
    "src/pay/card.py",
    "def refund(",
    "Test refunds",
  ])
    await shows(page, text);
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await becomes(focused, "Refund an order");
  for (const key of ["Shift+Tab", "Enter"]) await page.keyboard.press(key);
  await becomes(focused, "FR-PAY-2");
  assert.equal(page.url(), `${url}?status=partial`);
  for (const [id, verdict] of [
    ["FR-PAY-1", "Covered"],
    ["AR-OPS-2", "Not linked to code"],
    ["FR-0", "There is no requirement FR-0"],
  ]) {
    await page.goto(`${url}?id=${id}`);
    await shows(page, verdict);
  }
});

// @req SCS-WEB-003
test("ten thousand requirements come a page at a time", async (t) => {
  const { page } = await open(t, { files: { "requirements.yaml": manyRequirements(10_000) } });
  await follow(page, "Next");
  await shows(page, "101–200 of 10,000");
  await page.getByRole("searchbox").fill("T9999");
  await becomes(ids(page), ["FR-9999"]);
});

// @req SCS-WEB-004
test("an edit shows at once, and keeps the scroll position and the focus", async (t) => {
  const { page, project } = await open(t, {
    fixture: "unannotated",
    files: { "requirements.yaml": manyRequirements(80) },
  });
  await page.getByRole("link", { name: "FR-60" }).focus();
  // The verdict above may grow, so it is the place on the screen that has to stay.
  const where = () =>
    page.evaluate(() => [
      Math.round(document.activeElement.getBoundingClientRect().top / 5),
      document.activeElement.textContent,
    ]);
  const before = await where();
  project.write("main.rs", "// @req FR-61");
  await page.getByRole("row", { name: /FR-61.*Partial/ }).waitFor();
  assert.ok(await page.evaluate(() => scrollY > 0));
  assert.deepEqual(await where(), before);
  project.edit("requirements.yaml", "id: FR-60,", "id: FR-59a, title: New, text: D}\n- {id: FR-60,");
  await shows(page, "FR-59a");
  assert.equal((await where())[1], "FR-60");
});

// @req SCS-WEB-004
test("broken YAML, an empty project and a lost daemon each say so", async (t) => {
  const { page, project, url } = await open(t, { fixture: "malformed" });
  await shows(page, "requirements.yaml:4");
  project.write("requirements.yaml", "requirements: []");
  await shows(page, "No requirements yet");
  await project.stop();
  await shows(page, "The daemon is not answering.");
  project.write("requirements.yaml", manyRequirements(1));
  await project.start(new URL(url).port);
  await becomes(ids(page), ["FR-1"]);
  assert.equal(await page.getByRole("alert").textContent(), "");
  const [response] = await Promise.all([page.waitForResponse("**/scan"), press(page, "Rescan")]);
  assert.equal(response.status(), 202);
});

// @req SCS-WEB-004
test("a first scan shows its progress", async (t) => {
  const { page } = await open(t);
  // A real first scan is over too soon to look at, so these two replies stand in for a long one.
  const scan = { status: "scanning", filesChecked: 1200, filesTotal: 5000, warnings: [] };
  await page.addInitScript(() => Object.defineProperty(navigator, "locks", {}));
  await page.route("**/scan", (route) => route.fulfill({ json: scan }));
  await page.route("**/stats", (route) => route.fulfill({ status: 503, json: { message: "Not yet" } }));
  await page.reload();
  await shows(page, "Building the first index");
  assert.equal(await page.getByText("1,200 of 5,000 files").count(), 1);
});

// @req SCS-WEB-001
test("markup in a project stays text", async (t) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  const files = { "requirements.yaml": `- {id: "<i>#?&/1", title: "${markup}", text: "${markup}"}` };
  const { page, url } = await open(t, { files });
  await becomes(() => page.locator(".title").allTextContents(), [markup]);
  await follow(page, "<i>#?&/1");
  await becomes(() => page.locator("h1").textContent(), markup);
  assert.equal(await page.locator("main :is(img, b, i)").count(), 0);
  assert.match((await fetch(url)).headers.get("content-security-policy"), /^default-src 'none'; script-src 'self';/);
});

// @req SCS-WEB-001
test("it works behind a path prefix, and asks for nothing outside it", async (t) => {
  const { page, url } = await open(t);
  const proxy = createServer((incoming, outgoing) => {
    const forwarded = request(url + incoming.url.replace("/team/", ""), (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(forwarded.on("error", () => outgoing.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  t.after(() => proxy.close().closeAllConnections());
  const base = `http://127.0.0.1:${proxy.address().port}/team/`;
  await page.goto("about:blank");
  const strays = [];
  page.on("request", (asked) => asked.url().startsWith(base) || strays.push(asked.url()));
  await page.goto(base);
  await follow(page, "FR-PAY-1");
  await shows(page, "Trace");
  await shows(page, "Live");
  assert.deepEqual(strays, []);
});

// @req SCS-WEB-005
test("the theme follows the system until one is chosen", async (t) => {
  const { page } = await open(t, { colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await press(page, "Use the light theme");
  await page.reload();
  await page.getByRole("button", { name: "Use the dark theme" }).waitFor();
  assert.notEqual(await background(), dark);
});

// @req SCS-WEB-005
test("no view has an accessibility violation or overflows, in either theme or on a phone", async (t) => {
  const results =
    '<testsuite><testcase classname="test_card" name="test_charges_once"><failure/></testcase></testsuite>';
  const { page, project, url } = await open(t, {
    files: { "results.xml": results },
    options: ["--results", "results.xml"],
  });
  project.run("accept", "--all");
  project.commit();
  project.edit("requirements.yaml", "card once", "card twice");
  await shows(page, "Stale text");
  await shows(page, "Tests fail");
  project.write("results.xml", "<testsuite><broken");
  const views = {
    "?type=FR&area=PAY": "Stale text",
    "?view=tasks": "Sell gift cards",
    "?id=FR-PAY-1": "against ",
    "?layout=tree": "Stale text",
    "?layout=document": "card twice",
    "?view=files&open=src%0Asrc/pay": "pay/",
    "?file=src/pay/card.py&line=6": "Open in editor",
    "?view=changes": "1 requirement affected",
    "?view=orphans": "Did you mean",
    "?view=warnings": "No warnings",
    "?q=zzz": "No requirement matches",
  };
  for await (const _ of eachLook(page)) {
    for (const [view, text] of Object.entries(views)) {
      await page.goto(url + view);
      await shows(page, text);
      await shows(page, "The scan failed.");
      await isAccessible(page);
    }
  }
});

// @req SCS-RES-004
test("a failed test shows its case and its message", async (t) => {
  const results = `<testsuite><testcase classname="test_a" name="test_ok"><failure message="1 &lt;b> 2"/></testcase></testsuite>`;
  const files = { "test_a.py": "# @req FR-PAY-2\ndef test_ok(): pass\n", "r.xml": results };
  const { page } = await open(t, { files, options: ["--results", "r.xml"] });
  await shows(page, "1 of 1 test case linked");
  await follow(page, "FR-PAY-2");
  await shows(page, "test_a > test_ok");
  await shows(page, "1 <b> 2");
});

// @req SCS-LINE-005
test("the source marks the lines that never ran, until the file changes", async (t) => {
  const files = {
    "requirements.yaml": "- {id: FR-1, title: Refund}",
    "cart.py": "# @req FR-1\ndef refund():\n    return 2\n",
    "lcov.info": "SF:cart.py\nDA:2,1\nDA:3,0\nend_of_record\n",
  };
  const { page, project } = await open(t, { fixture: "empty", files, options: ["--line-coverage", "lcov.info"] });
  await shows(page, "1 not run by their own tests");
  await page.getByRole("link", { name: "FR-1" }).first().click();
  await shows(page, "0 of 1 line ran");
  await page.getByRole("link", { name: "line 1" }).click();
  const marked = () => page.locator(".line.unrun code").allTextContents();
  await becomes(marked, ["    return 2"]);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await isAccessible(page);
  }
  project.edit("cart.py", "return 2", "return 3");
  await becomes(marked, []);
});

// @req SCS-WEB-006, SCS-DRIFT-005
test("a project that is all covered and still fails says so first, and leads to the line", async (t) => {
  const files = {
    "requirements.yaml": manyRequirements(2),
    "a.py": "# @req FR-1, FR-2\ndef total():\n    return 1\n\ndef loose(): pass\n",
    "test_a.py": "# @req FR-1\ndef test_a(): pass\n# @req FR-2\ndef test_b(): pass\n",
    "r.xml":
      '<testsuite><testcase classname="test_a" name="test_b"><failure message="2 is not 3"/></testcase></testsuite>',
  };
  const { page, project } = await open(t, { fixture: "unannotated", files, options: ["--results", "r.xml"] });
  project.run("accept", "--all");
  project.commit();
  project.edit("requirements.yaml", "T1, text: D", "T1, text: Rounds");
  await shows(page, "1 requirement stale (FR-1)");
  assert.match(await page.locator("#verdict").textContent(), /^sdd-page-.*would fail/);
  assert.match(await page.title(), /^⚠ Failing · 100%/);
  await follow(page, "1 failing");
  await becomes(ids(page), ["FR-2"]);
  await shows(page, "2 is not 3");
  await follow(page, "1 stale");
  await becomes(ids(page), ["FR-1"]);
  await page.locator(".title").click();
  await becomes(() => page.locator("del, ins").allTextContents(), ["-D\n", "+Rounds\n"]);
  await follow(page, "line 1");
  await becomes(
    () => page.locator(".label").allTextContents(),
    ["totalFR-1FR-2Open in editor", "looseNo requirementOpen in editor"],
  );
  assert.match(await page.locator("#chosen-line a").getAttribute("href"), /^vscode:\/\/file\/.*\/a\.py:1$/);
  await page.goBack();
  await becomes(() => page.evaluate(() => document.activeElement.textContent), "line 1");
  await page.keyboard.press("/");
  await becomes(() => page.evaluate(() => document.activeElement.id), "search");
});

// @req SCS-WEB-006
test("the tree, the document, the files and the changes", async (t) => {
  const requirements =
    '- {id: FR-1, title: Top, text: "It MUST **add**:\\n- `a`\\n- b"}\n- {id: FR-2, title: Below, text: D, parent: FR-1}\n';
  const { page, project } = await open(t, { files: { "requirements.yaml": requirements } });
  await press(page, "Tree");
  await becomes(ids(page), ["FR-1"]);
  await press(page, "Contents of FR-1");
  await becomes(ids(page), ["FR-1", "FR-2"]);
  await press(page, "Document");
  await becomes(() => page.locator(".prose :is(strong, li code)").allTextContents(), ["add", "a"]);
  await follow(page, "Files");
  await press(page, "Contents of src");
  await follow(page, "pay/");
  await follow(page, "card.py");
  await shows(page, "def refund(");
  await follow(page, "Back to files");
  await follow(page, "Changes");
  await shows(page, "not a git repository");
  project.commit();
  project.write("new.py", "# @req FR-2\ndef added(): pass\n");
  await shows(page, "2 requirements affected since HEAD");
  await page.getByLabel("Compare the working tree with").fill("nowhere");
  await press(page, "Compare");
  await shows(page, "there is no such commit");
});

// @req SCS-WEB-001, SCS-WEB-006
test("markup stays text in every view and every kind of text", async (t) => {
  const mark = "<img src=x><b>!";
  const text = `${mark} [go](javascript:alert(1)) ![i](https://example.com/i.png)`;
  const files = {
    "requirements.yaml": `- {id: FR-1, title: "${mark}", text: "${text}", "${mark}": "${mark}", parent: "${mark}"}`,
    "tasks.yaml": `- {id: "${mark}", requirementId: FR-1, title: "${mark}", assignee: "${mark}", status: open}`,
    [`${mark}.test.js`]: `// @req FR-1 ${mark}\ntest("${mark}", () => 1);\n`,
    "r.xml": `<testsuite><testcase name="FR-1 &lt;b>"><failure message="&lt;img src=x>"/></testcase></testsuite>`,
  };
  const { page, project, url } = await open(t, { fixture: "unannotated", files, options: ["--results", "r.xml"] });
  project.run("accept", "--all");
  project.commit();
  project.edit(`${mark}.test.js`, "=> 1", `=> "${mark}"`);
  await shows(page, "1 with changed code");
  const file = encodeURIComponent(`${mark}.test.js`);
  const views = {
    "?layout=tree": mark,
    "?layout=document": mark,
    "?view=tasks": "Assignee",
    "?view=files": "1 annotation",
    "?view=changes": "Code edited",
    "?id=FR-1": "against ",
    [`?file=${file}`]: "Open in editor",
  };
  for (const [view, sign] of Object.entries(views)) {
    await page.goto(url + view);
    await shows(page, sign);
    assert.ok((await page.locator("main").textContent()).includes(mark), view);
    assert.equal(await page.locator("main :is(img, b, [href^=javascript])").count(), 0, view);
  }
});

// @req SCS-WEB-007
test("the token is asked for once", async (t) => {
  const { page, project } = await open(t, { env: { SDD_TOKEN: "s3cret" } });
  await page.getByLabel("Token").fill("wrong");
  await isAccessible(page);
  await press(page, "Continue");
  await shows(page, "That token was refused.");
  await page.getByLabel("Token").fill("s3cret");
  await press(page, "Continue");
  await shows(page, "5 of 8 covered");
  await page.reload();
  await shows(page, "Live");
  project.write("requirements.yaml", manyRequirements(1));
  await becomes(ids(page), ["FR-1"]);
  const [download] = await Promise.all([page.waitForEvent("download"), follow(page, "CSV")]);
  assert.equal(await download.failure(), null);
});

// @req SCS-WEB-008
test("seven windows stay live, also once the first has closed", async (t) => {
  const { page, project, url } = await open(t);
  await shows(page, "Live");
  const others = [];
  while (others.length < 7) {
    others.push(await page.context().newPage());
    await others.at(-1).goto(url);
    await shows(others.at(-1), "Live");
  }
  for (const count of [1, 2]) {
    project.write("requirements.yaml", manyRequirements(count));
    for (const other of others) await becomes(ids(other), ["FR-1", "FR-2"].slice(0, count));
    await page.close();
  }
});

// @req SCS-WEB-004, SCS-WEB-005
test("a broken input stays in sight and in the title, and the header can be skipped", async (t) => {
  const { page, project } = await open(t, { files: { "requirements.yaml": manyRequirements(80) } });
  await shows(page, "FR-80");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  assert.equal(await page.evaluate(() => document.activeElement.id), "list");
  project.write("tasks.yaml", "- id: [");
  await shows(page, "The scan failed.");
  await page.getByRole("link", { name: "FR-80" }).focus();
  assert.ok((await page.getByRole("alert").boundingBox()).y >= 0);
  assert.match(await page.title(), /^⚠ Scan failed/);
});

// @req SCS-WEB-004, SCS-WEB-006
test("what is not counted, and what is only last known, says so", async (t) => {
  const { page, project, url } = await open(t, { fixture: "formats/doorstop" });
  project.write("reqs/sys/SYS009.yml", "normative: false\ntext: A heading.\n");
  await follow(page, /informative, not counted/);
  await becomes(async () => (await ids(page)()).includes("SYS009"), true);
  await page.goto(`${url}?id=SYS009`);
  await shows(page, "Not counted: informative");
  project.write("reqs/sys/SYS009.yml", "text: [oops\n");
  await shows(page, "reqs/sys/SYS009.yml was not read whole");
});

// @req SCS-SUG-008
test("a requirement that lacks a link shows its candidates as text, and follows a save", async (t) => {
  const files = {
    "requirements.yaml": "- {id: FR-1, title: Gift wrapping, text: D}\n",
    "gift.test.js": 'it("<b>wraps</b> a gift", () => {});\n',
  };
  const { page, project } = await open(t, { fixture: "empty", files });
  await follow(page, "FR-1");
  const section = page.getByRole("region", { name: "Suggestions" });
  const names = () => section.locator("strong").allTextContents();
  await becomes(names, ["<b>wraps</b> a gift"]);
  project.write("gift.js", "function wrapGift() {}\n");
  await becomes(names, ["wrapGift", "<b>wraps</b> a gift"]);
  await shows(page, "sdd-coverage link FR-1 gift.js:1");
  project.run("link", "FR-1", "gift.js:1");
  project.run("link", "FR-1", "gift.test.js:1");
  await section.waitFor({ state: "detached" });
});

// @req SCS-WEB-004, SCS-API-011
test("the verdict follows a new gate, which changes nothing in the index", async (t) => {
  const files = {
    "requirements.yaml": manyRequirements(1),
    "a.py": "# @req FR-1\ndef a(): pass\n",
    "test_a.py": "# @req FR-1\ndef test_a(): pass\n",
  };
  const { page, project } = await open(t, { fixture: "empty", files });
  await shows(page, "would pass");
  project.write(".sdd-coverage.yaml", "deny: [unverified]\n");
  await shows(page, "would fail");
});
