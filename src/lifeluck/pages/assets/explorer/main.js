// The list of records, the address, the history and the keys.
const PAGE = 100; // records added to the list at a time
const SHOWN = {
  all: () => true,
  kept: isKept,
  flagged: (record) => remark(record, "flags"),
  out: (record) => !isKept(record),
};
const STEPS = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };
const byId = (id) => document.getElementById(id);
const [search, show, results] = ["search", "show", "results"].map(byId);
let matches = [];
let position = -1;
let lastTyped; // the query and its time, while the newest entry of the history is a search being typed

function badge(record) {
  if (!isKept(record)) return [" ", element("span", { className: "verdict" }, "screened out")];
  if (remark(record, "flags")) return [" ", element("span", { className: "verdict differs" }, "flagged")];
  return [];
}

function listUpTo(count) {
  for (let k = results.children.length; k < Math.min(count, matches.length); k += 1) {
    const record = matches[k];
    const row = element("li", { id: `match-${k}`, role: "option", ariaSelected: "false" },
      element("i", {}, nameOf(record)),
      ...badge(record),
      element("span", { className: "common" }, text(record, "common_name").split(";")[0]),
      element("small", {}, particulars(record)));
    row.onclick = () => {
      choose(k);
      showHeading();
      remember();
    };
    results.append(row);
  }
}

// Open the record at this place in the list.
function choose(k) {
  results.children[position]?.setAttribute("aria-selected", "false");
  position = Math.min(Math.max(k, 0), matches.length - 1);
  listUpTo(position + PAGE);
  const row = results.children[position];
  for (const control of [search, results]) control.setAttribute("aria-activedescendant", row?.id ?? "");
  for (const scatter of scatters) scatter.ring(matches[position]);
  if (!row) {
    byId("record").replaceChildren(paragraph("", "No record matches. Try the scientific name, or only its genus."));
    return;
  }
  row.setAttribute("aria-selected", "true");
  const top = row.offsetTop - results.children[0].offsetTop; // only the list scrolls, never the page
  results.scrollTop = Math.min(top, Math.max(results.scrollTop, top + row.offsetHeight - results.clientHeight));
  byId("record").replaceChildren(...describe(matches[position]));
}

// Bring the record's name, and any warning under it, onto the screen.
function showHeading() {
  byId("record").querySelector("header")?.scrollIntoView({ block: "nearest" });
}

// List what matches the search, and open `wanted` or else the best match.
function filter(wanted) {
  const { found, guesses } = find(search.value);
  matches = found.filter(SHOWN[show.value]);
  if (matches.indexOf(wanted) > 10 * PAGE) matches = [wanted].concat(matches.filter((record) => record !== wanted));
  byId("count").textContent = `${matches.length.toLocaleString("en")} of ${records.length.toLocaleString("en")} records`;
  byId("guess").textContent = remarkOnSearch(guesses, found.length);
  results.replaceChildren();
  const models = matches.filter(isKept);
  for (const scatter of scatters) scatter.light(models);
  choose(matches.indexOf(wanted));
}

function remarkOnSearch(guesses, countAmongAll) {
  const sentences = [];
  if (guesses.length) {
    const named = guesses.slice(0, 3).map((guess) => `“${guess}”`);
    if (guesses.length > 3) named.push(`${guesses.length - 3} more`);
    sentences.push(`Nothing has that spelling. As a guess, showing ${named.join(" or ")}.`);
  }
  const unnamed = guesses.length ? 0 : foundByContext(search.value, matches).length;
  if (unnamed) {
    const howMany = unnamed < matches.length ? `${unnamed.toLocaleString("en")} of these` : "these";
    sentences.push(`In ${howMany}, only the author, place or treatment matches.`);
  }
  if (countAmongAll && !matches.length) sentences.push("Show all records to see those that match.");
  return sentences.join(" ");
}

// Open a record among the others of its species.
function reveal(record) {
  search.value = nameOf(record);
  show.value = "all";
  filter(record);
}

// The address holds the search and the record, for links, reloading and Back.
function address() {
  const record = matches[position] ? identity(matches[position]) : {};
  return `#${new URLSearchParams({ ...record, q: search.value, show: show.value })}`;
}

function remember() {
  lastTyped = undefined;
  if (address() !== location.hash) history.pushState(null, "", address());
}

// A search is one entry of the history, however many keys it takes.
function rememberTyping() {
  const [query, time] = [search.value, performance.now()];
  const addsLetters = lastTyped && query.startsWith(lastTyped.query);
  const mendsASlip = lastTyped && query === lastTyped.query.slice(0, -1) && time - lastTyped.time < 1500;
  if (addsLetters || mendsASlip) history.replaceState(null, "", address());
  else history.pushState(null, "", address());
  lastTyped = { query, time };
}

function recall() {
  lastTyped = undefined;
  const state = new URLSearchParams(location.hash.slice(1));
  const wanted = records.find((record) => text(record, "model_id") === state.get("id")
    && [null, text(record, "source")].includes(state.get("source")));
  if (wanted && !state.has("q")) {
    reveal(wanted);
    return;
  }
  search.value = state.get("q") ?? state.get("id") ?? "";
  show.value = Object.hasOwn(SHOWN, state.get("show")) ? state.get("show") : "all";
  filter(wanted);
}

function openDot(record) {
  reveal(record);
  showHeading();
  remember();
}

const scatters = [new Scatter("lifespan_var", "lro_var", openDot), new Scatter("lifespan_skew", "lro_skew", openDot)];
byId("legend").append(...GROUPS.map((group) =>
  element("span", {}, element("i", { style: `background: ${colourOf(group)}` }), group)));

search.oninput = () => {
  filter();
  rememberTyping();
};
show.onchange = () => {
  filter(matches[position]);
  remember();
};
for (const control of [search, results]) {
  control.onkeydown = (event) => {
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.preventDefault();
    choose(position + STEPS[event.key]);
    showHeading();
  };
  // Browsers limit how often the history may change, so it waits until a held key is released.
  control.onkeyup = (event) => {
    if (event.key === "Enter") showHeading();
    if (event.key === "Enter" || Object.hasOwn(STEPS, event.key)) remember();
  };
}
document.onkeydown = (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
  search.select();
};
results.onscroll = () => {
  if (results.scrollTop + 2 * results.clientHeight > results.scrollHeight) listUpTo(results.children.length + PAGE);
};
byId("download").onclick = () => {
  const href = URL.createObjectURL(new Blob([asCsv(matches)], { type: "text/csv" }));
  element("a", { href, download: "records.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
// A link to a part of this page, such as "Words", must not replace the search in the address.
for (const link of document.querySelectorAll("a[href^='#']")) {
  link.onclick = (event) => {
    event.preventDefault();
    lastTyped = undefined;
    history.pushState(null, "", address()); // so that Back returns from there
    const target = byId(link.hash.slice(1));
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  };
}
window.onpopstate = recall;
recall();
