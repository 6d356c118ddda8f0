// The playground's controls. worker.js does the searching.

/** @typedef {import("./worker.js").Text} Text */
/** @typedef {import("./worker.js").Search} Search */
/** @typedef {import("./worker.js").Found} Found */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const control = (id) => /** @type {HTMLInputElement} */ (element(id));
const switches = [...element("options").querySelectorAll("input")].filter(
  (input) => input.name && !input.disabled,
);
const examples = [...element("examples").querySelectorAll("button")];
const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
worker.onerror = () => (element("error").textContent = "This browser could not start the search.");
const sample = new File([await (await fetch("sample.txt")).blob()], "the sample");

/** The text that the worker holds. */
let held = { name: "", rowCount: 0 };
/** A text that it has yet to be given. @type {Text | undefined} */
let wanted;
/** The last file chosen, to read again in another encoding. @type {File} */
let chosen;
/** What was typed, if it is to be searched for though it finds nothing. @type {string | undefined} */
let insisted;
let isBusy = false;
let isStale = false;

/** @param {Text | Search} request @returns {Promise<any>} */
function ask(request) {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data.answer));
    worker.postMessage(request);
  });
}

/** kmp has escaped the text, so the only markup is its <mark>. @param {import("./worker.js").Row} row */
function listItem([id, title, body]) {
  const content = document.createElement("div");
  for (const [tag, innerHTML] of Object.entries({ h3: title, p: body })) {
    if (innerHTML !== null) {
      content.append(Object.assign(document.createElement(tag), { dir: "auto", innerHTML }));
    }
  }
  const item = Object.assign(document.createElement("li"), { value: id });
  item.append(content);
  return item;
}

function show(/** @type {Found} */ { sql, milliseconds, rows, hasMore, isRanked, suggestion }) {
  // A suggestion is made of the file's own words, which nothing has escaped.
  element("suggestion").hidden = !suggestion;
  element("suggested").textContent = suggestion?.query ?? "";
  element("typed").textContent = suggestion?.insteadOf ?? "";
  element("rows").replaceChildren(...rows.map(listItem));
  element("rows").scrollTop = 0;
  const total = `${held.rowCount.toLocaleString("en")} ${held.rowCount === 1 ? "row" : "rows"}`;
  const order = isRanked ? "best" : "first";
  const count = hasMore ? `The ${order} ${rows.length} found among` : `${rows.length} of`;
  element("status").textContent = `${count} ${total} in ${held.name}`;
  element("sql").textContent = sql;
  element("time").textContent = `${milliseconds < 0.1 ? "under 0.1" : milliseconds.toFixed(1)} ms`;
}

async function sendText(/** @type {Text} */ text) {
  const { name } = text.file;
  element("status").textContent = `Reading ${name}…`;
  try {
    held = { name, rowCount: await ask(text) };
  } catch (message) {
    element("error").textContent = `Could not read ${name}: ${message}`;
  }
}

async function sendSearch() {
  const checked = switches.filter((input) => input.checked).map((input) => input.name);
  const options = control("exact").checked ? checked : null;
  const query = control("query").value;
  insisted = query === insisted ? query : undefined;
  const search = { query, options, indexed: control("indexed").checked, maySuggest: !insisted };
  const notice = search.indexed ? "Indexing and searching…" : "Searching…";
  const delayed = setTimeout(() => (element("status").textContent = notice), 300);
  try {
    show(await ask(search));
  } catch (message) {
    element("rows").replaceChildren();
    element("suggestion").hidden = true;
    element("status").textContent = "The search failed";
    element("error").textContent ||= String(message);
  }
  clearTimeout(delayed);
}

/** Brings the results up to date. Changes made while the worker is busy cost one more search. */
async function refresh() {
  isStale = true;
  if (isBusy) {
    return;
  }
  element("results").ariaBusy = String((isBusy = true));
  element("error").textContent = "";
  while (isStale) {
    isStale = false;
    const text = wanted;
    wanted = undefined;
    if (text) {
      await sendText(text);
    }
    await sendSearch();
  }
  element("results").ariaBusy = String((isBusy = false));
}

function open(/** @type {File} */ file, encoding = "") {
  chosen = file;
  wanted = { file, encoding, hasTitles: file === sample };
  control("encoding").value = encoding;
  refresh();
}

function openOwn(/** @type {FileList | null | undefined} */ files) {
  if (files?.[0]) {
    element("encoding").hidden = false;
    open(files[0]);
  }
}

/** An example's value is its options. Those for the search box have none. */
function setExample(/** @type {HTMLButtonElement} */ { textContent, value }) {
  control("query").value = textContent;
  insisted = undefined;
  for (const input of value ? switches : []) {
    input.checked = value.split(" ").includes(input.name);
  }
}

function showControls() {
  const isExact = control("exact").checked;
  element("options").hidden = !isExact;
  for (const example of examples) {
    example.hidden = Boolean(example.value) !== isExact;
  }
}

element("query").oninput = element("indexed").onchange = refresh;
element("insist").onclick = () => {
  insisted = control("query").value;
  element("query").focus(); // since the button is about to vanish
  refresh();
};
element("exact").onchange = () => {
  showControls();
  refresh();
};
element("options").onsubmit = (event) => event.preventDefault();
element("options").onchange = ({ target }) => {
  // `any` and `all` exclude each other.
  const pair = switches.filter(({ name }) => name === "any" || name === "all");
  if (pair.some((input) => input === target)) {
    pair.forEach((input) => (input.checked &&= input === target));
  }
  refresh();
};
element("choose").onclick = () => element("file").click();
element("file").onchange = () => {
  openOwn(control("file").files);
  control("file").value = ""; // or choosing the same file again would be no change
};
element("encoding").onchange = () => open(chosen, control("encoding").value);

document.ondragover = document.ondragleave = document.ondrop = (event) => {
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    document.body.classList.toggle("dragging", event.type === "dragover");
    openOwn(event.type === "drop" ? event.dataTransfer.files : null);
  }
};

for (const example of examples) {
  // An example is about the sample, so it brings that back.
  example.onclick = () => {
    setExample(example);
    element("encoding").hidden = true;
    open(sample);
  };
}
examples[0].click();
