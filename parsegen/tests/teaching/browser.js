// Scenarios for `browser.rs`. They touch only the page, and the verdict becomes its title.
/* exported reading, escaping, scaling, run */

/** @type {(holds: unknown, what: string) => void} */
function check(holds, what) {
  if (!holds) throw new Error(`${what}, at ${location.hash}`);
}

/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => [...document.querySelectorAll(selector)];

/** @type {(selector: string) => string} */
const textOf = (selector) => all(selector).map((element) => element.textContent).join("|");

/** @type {(selector: string, text: string) => void} */
const shows = (selector, text) =>
  check(textOf(selector).includes(text), `${selector} has ${textOf(selector)}, and not ${text}`);

/** @type {(change: () => void) => Promise<unknown>} */
const navigate = (change) =>
  new Promise((done) => {
    addEventListener("hashchange", done, { once: true });
    change();
  });

/** @type {(hash: string) => Promise<unknown>} */
const visit = async (hash) => location.hash !== hash && navigate(() => (location.hash = hash));

/** @type {(text: string) => Promise<unknown>} */
function follow(text) {
  const link = all("main a").find((it) => it.textContent?.replace("\u00a0", " ") === text);
  check(link, `there is no link ${text}`);
  return navigate(() => link?.dispatchEvent(new MouseEvent("click", { bubbles: true })));
}

/** @type {(key: string) => void} */
function press(key) {
  const event = new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true });
  document.activeElement?.dispatchEvent(event);
}

/** @type {(text: string) => void} */
function searchFor(text) {
  press("/");
  const field = /** @type {HTMLInputElement} */ (document.activeElement);
  check(field.type === "search", "the search field has no focus");
  field.value = text;
  field.dispatchEvent(new Event("input"));
}

/**
 * Opens every page that links lead to, up to `most`, and calls `inspect` on each.
 * @type {(most: number, inspect: () => void) => Promise<void>}
 */
async function crawl(most, inspect) {
  const found = new Set(["#conflicts"]);
  for (const hash of found) {
    if (most-- === 0) break;
    await visit(hash);
    const [name, id] = hash.slice(1).split("/");
    if (name === "state") shows("h1", `State ${id}`);
    check(name === "conflicts" || !/conflicts?$/.test(textOf("h1")), "a link leads nowhere");
    inspect();
    for (const link of all("a")) found.add(link.getAttribute("href") ?? link.getAttribute("xlink:href") ?? "");
  }
}

async function reading() {
  shows("h1", "1 conflict");
  check(all(".conflict svg.tree").length === 2, "a conflict has two trees");
  await follow("rule 3");
  shows("main", "sum: sum '+' sum");
  await follow("sum");
  check(all("svg.railroad .terminal").length === 2, "the diagram of sum has two tokens");

  searchFor("lis");
  await navigate(() => press("Enter"));
  shows("h1", "list");
  await navigate(() => press("5"));
  check(all(".automaton .conflicted").length === 1, "one state has a conflict");

  await navigate(() => press("6"));
  shows("#move", "reduce by rule\u00a01");
  for (let move = 0; move < 6; move++) press("ArrowRight");
  shows("#stack .handle", "'+'");
  shows("#input mark", ";");
  const before = textOf("main");
  press("End");
  shows("#move", "accept");
  shows("main", "2:5:");
  check(all("#stack > span").length === 2, "the start symbol is alone on the stack");
  press("Home");
  for (let move = 0; move < 7; move++) press("ArrowRight");
  press("ArrowLeft");
  check(textOf("main") === before, "a step back gives the moment before");

  const light = getComputedStyle(document.body).backgroundColor;
  all("#theme")[0].click();
  check(getComputedStyle(document.body).backgroundColor !== light, "the theme changes");
  await crawl(100, () => check(textOf("main").length > 0, "a page is empty"));
}

async function escaping() {
  await crawl(100, () => check(all("img, main script").length === 0, "a token became markup"));
  const tokens = ['"</script>"', `'"'`, '"&lt;"', '"{{data}}"', '"<img src=x onerror=fail()>"'];
  for (const [hash, place] of [["#rules", "code"], ["#rules", ".railroad"], ["#automaton", "svg"], ["#parse/99", ".tree"]]) {
    await visit(hash);
    tokens.forEach((token) => shows(`main ${place}`, token));
  }
  searchFor("</script>");
  shows("main code", '"</script>"');
}

async function scaling() {
  const isLight = () => check(all("main *").length < 8000, `${all("main *").length} elements`);
  await crawl(25, isLight);
  for (const move of [10000, 20000, 30001]) {
    await visit(`#parse/${move}`);
    shows("#move", `Move ${move + 1} of`);
    isLight();
  }
  await visit("#states");
  const rows = all("tbody tr").length;
  all("table + button")[0].click();
  check(all("tbody tr").length > rows, "the button shows more states");
}

/** @type {(scenario: () => Promise<void>) => void} */
function run(scenario) {
  /** @type {(problem: unknown) => void} */
  const fail = (problem) => void (document.title = `failed: ${problem}`);
  addEventListener("error", (event) => fail(event.message));
  scenario().then(() => document.title.startsWith("failed") || (document.title = "passed"), fail);
}
