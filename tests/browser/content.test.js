// What the first screen, the picture, the trace and the rows show.

import assert from "node:assert/strict";
import { test } from "node:test";
import { becomes, eachLook, follow, ids, isAccessible, open, shows } from "./support.js";

const LAPTOP = { width: 1366, height: 768 };
const CART = "shopping-cart-with-coupons-and-gift-wrapping";
const WORDS = "WHEN a shopper opens the basket, THE shop SHALL show each line with its price, its count and its tax";

const kiroSpec = (criteria) =>
  `### Requirement 1: The whole\n\n${Array.from({ length: criteria }, (_, at) => `${at + 1}. ${WORDS} ${at + 1}\n`).join("")}`;

/** Two Kiro features, and no annotation. */
const KIRO = {
  [`.kiro/specs/${CART}/requirements.md`]: kiroSpec(12),
  [`.kiro/specs/${CART}/tasks.md`]:
    "- [x] 1. Write `src/cart.py` and `tests/test_gone.py`\n  - _Requirements: 1.1, 1.2, 9.9_\n- [ ] 2. Write `src/later.py`\n",
  ".kiro/specs/mail/requirements.md": kiroSpec(2),
  "src/cart.py": "def total():\n    return 1\n",
};

const ANNOTATED = {
  ...KIRO,
  "src/cart.py": `# @req ${CART}/1.1, ${CART}/1.2\ndef total():\n    return "<b>" * 2\n`,
  "src/mail.py": "# @req mail/1.1, mail/1.2\ndef send():\n    return 1\n",
  "src/either.py": "# Requirements: 1.1\ndef either(): pass\n",
  "tests/test_shop.py": `# @req ${CART}/1.1\ndef test_total(): pass\n# @req mail/1.1, mail/1.2\ndef test_send(): pass\n`,
  "r.xml":
    '<testsuite><testcase classname="test_shop" name="test_total"><failure message="1 is not 2"/></testcase><testcase classname="test_shop" name="test_send"/></testsuite>',
  "lcov.info": "SF:src/cart.py\nDA:3,0\nend_of_record\nSF:src/mail.py\nDA:3,1\nend_of_record\n",
};
const WITH_EVIDENCE = {
  fixture: "empty",
  files: ANNOTATED,
  options: ["--requirements", ".kiro/specs", "--results", "r.xml", "--line-coverage", "lcov.info"],
  viewport: LAPTOP,
};
const UNANNOTATED = { fixture: "empty", files: KIRO, options: ["--requirements", ".kiro/specs"], viewport: LAPTOP };

const texts = (locator) => async () => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());

const rowsInSight = (page) =>
  page
    .locator("#requirements tbody tr")
    .evaluateAll((rows) => rows.filter((row) => row.getBoundingClientRect().bottom <= innerHeight).length);

// @req SCS-WEB-009
test("five requirements are in sight on a laptop, also in a search, and a long id leaves the title its room", async (t) => {
  for (const project of [WITH_EVIDENCE, UNANNOTATED]) {
    const { page } = await open(t, project);
    await shows(page, WORDS);
    assert.ok((await rowsInSight(page)) >= 5);
    assert.ok((await page.locator("td.title").first().boundingBox()).width > 300);
    await page.getByRole("searchbox").fill("basket");
    await shows(page, "1–14 of 14");
    assert.ok((await rowsInSight(page)) >= 5);
    assert.equal(await page.evaluate(() => scrollY), 0);
  }
});

// @req SCS-WEB-009
test("on a phone, a search brings its results into sight", async (t) => {
  const { page } = await open(t, { ...WITH_EVIDENCE, viewport: { width: 360, height: 768 } });
  await shows(page, WORDS);
  await page.getByRole("searchbox").evaluate((input) => input.scrollIntoView({ block: "end" }));
  await page.getByRole("searchbox").fill("basket");
  await becomes(async () => (await rowsInSight(page)) >= 2, true);
});

// @req SCS-WEB-010
test("the picture has a square for each requirement, a shape for each status, and filters", async (t) => {
  const { page } = await open(t, WITH_EVIDENCE);
  const blocks = page.locator("#picture button");
  await becomes(texts(blocks), [`${CART} 1/13 1 covered, but failing, 10 missing, 2 partial`, "mail 3/3 3 covered"]);
  const shapes = await blocks.locator("path.fill").evaluateAll((paths) =>
    paths.map((path) =>
      path
        .getAttribute("d")
        .split(/M[\d ]+/)
        .slice(1),
    ),
  );
  assert.deepEqual(
    shapes.map((squares) => squares.length),
    [1, 10, 2, 3],
  );
  assert.equal(new Set(shapes.map(([first]) => first)).size, 4);
  await blocks.last().click();
  await becomes(ids(page), ["mail/1", "mail/1.1", "mail/1.2"]);
  await page.reload();
  await page.locator("#picture [aria-pressed=true]").click();
  await shows(page, "1–16 of 16");
});

// @req SCS-WEB-011
test("the trace leads from parents to code and tests, and ambiguous references are listed", async (t) => {
  const { page, url } = await open(t, WITH_EVIDENCE);
  await page.goto(`${url}?id=mail/1`);
  const nodes = page.locator(".trace .node .id");
  await becomes(() => nodes.allTextContents(), ["mail/1", "mail/1.1", "mail/1.2"]);
  await nodes.nth(1).click();
  await becomes(() => nodes.allTextContents(), ["mail/1", "mail/1.1", "mail.py:1", "test_shop.py:3"]);
  const lefts = await nodes.evaluateAll((all) => all.map((own) => own.getBoundingClientRect().left));
  assert.ok(lefts[0] < lefts[1] && lefts[1] < lefts[2]);
  await becomes(texts(page.getByRole("region", { name: "Ambiguous references" }).locator("li")), [
    "src/either.py:1 either",
  ]);
  await nodes.last().click();
  await becomes(() => page.locator("#chosen-line code").textContent(), "# @req mail/1.1, mail/1.2");
  await page.goto(`${url}?id=${CART}/1.2`);
  await becomes(texts(page.locator(".trace .gap")), ["No test is linked"]);
  assert.equal(await page.getByRole("region", { name: "Ambiguous references" }).count(), 0);
  await page.goto(`${url}?id=${CART}/1`);
  await follow(page, "All 12 children");
  await shows(page, "1–12 of 12");
});

// @req SCS-WEB-012
test("rows, tasks and source show their evidence", async (t) => {
  const { page, url } = await open(t, WITH_EVIDENCE);
  const cells = (id) => texts(page.locator(`tr[data-key="${id}"] .tally`));
  await becomes(cells("mail/1.1"), ["1 Code ran", "1 Tests pass"]);
  await becomes(cells(`${CART}/1.1`), ["1 Never ran", "1 Tests fail"]);
  await becomes(cells(`${CART}/1.3`), ["0", "0"]);
  await follow(page, /^Tasks/);
  await becomes(texts(page.locator(".task-ids > *")), ["1.1", "1.2", `Orphan: ${CART}/9.9`]);
  await becomes(texts(page.locator(".task-files li")), [
    "src/cart.py",
    "tests/test_gone.py File absent",
    "src/later.py Not there yet",
  ]);
  await follow(page, "src/cart.py");
  const coloured = () =>
    page
      .locator(".code code span, pre.code span")
      .evaluateAll((all) => all.slice(1, 6).map((own) => `${own.className} ${own.textContent}`));
  const expected = ["keyword def", "function total", "keyword return", 'string "<b>"', "number 2"];
  await becomes(coloured, expected);
  await page.goto(`${url}?id=${CART}/1.1`);
  await becomes(coloured, expected);
});

// @req SCS-WEB-013
test("with no annotations, the page gives the evidence and the next step, and no percentage", async (t) => {
  const { page, project } = await open(t, UNANNOTATED);
  await shows(page, "Coverage is not known yet");
  await becomes(texts(page.locator(".shares a")), ["1 of 2 Tasks ticked", "1 of 1 Files there", "0 of 1 Tests there"]);
  await shows(page, "Next sdd-coverage tasks --absent");
  assert.doesNotMatch((await page.locator("main").innerText()) + (await page.title()), /%|Missing/);
  await follow(page, "Tests there");
  await becomes(ids(page), [`${CART}/T1`]);
  project.write("src/mail.py", ANNOTATED["src/mail.py"]);
  await shows(page, "0% 0 of 16 covered");
});

// @req SCS-WEB-005
test("the picture, the trace and the evidence have no accessibility violation", async (t) => {
  const annotated = await open(t, WITH_EVIDENCE);
  const unannotated = await open(t, UNANNOTATED);
  const views = [
    [annotated, "?group=mail&layout=tree&open=mail/1", "Code ran"],
    [annotated, "", "Never ran"],
    [annotated, `?id=${CART}/1.1`, "Ambiguous references"],
    [annotated, `?id=${CART}/1`, "All 12 children"],
    [annotated, "?view=tasks", "File absent"],
    [annotated, "?view=orphans", "1 ambiguous reference"],
    [annotated, "?file=src/cart.py&line=3", "never ran"],
    [unannotated, "", "Tasks ticked"],
  ];
  for (const [{ page, url }, view, text] of views) {
    await page.goto(url + view);
    await shows(page, text);
    for await (const _ of eachLook(page)) await isAccessible(page);
  }
});
