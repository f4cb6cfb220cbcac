// The list, the address and the keys.
const PAGE = 100; // records added to the list at a time
const SHOWN = {
  all: () => true,
  kept: isKept,
  flagged: (record) => remark(record, "flags"),
  out: (record) => !isKept(record),
};
const byId = (id) => document.getElementById(id);
const [search, show, results] = ["search", "show", "results"].map(byId);
let matches = [];
let position = -1;

function listUpTo(count) {
  for (let k = results.children.length; k < Math.min(count, matches.length); k += 1) {
    const record = matches[k];
    const status = isKept(record) ? remark(record, "flags") && "flagged" : "screened out";
    const badge = status ? [" ", element("span", { className: `verdict ${isKept(record) ? "differs" : ""}` }, status)] : [];
    const properties = { id: `match-${k}`, role: "option", ariaSelected: "false", onclick: () => { choose(k); remember("pushState"); } };
    results.append(element("li", properties, element("i", {}, nameOf(record)), ...badge, element("small", {}, particulars(record))));
  }
}

function choose(k) {
  results.children[position]?.setAttribute("aria-selected", "false");
  position = Math.min(Math.max(k, 0), matches.length - 1);
  listUpTo(position + PAGE);
  const option = results.children[position];
  option?.setAttribute("aria-selected", "true");
  search.setAttribute("aria-activedescendant", option?.id ?? "");
  if (option) {
    const top = option.offsetTop - results.children[0].offsetTop; // only the list scrolls, never the page
    results.scrollTop = Math.min(top, Math.max(results.scrollTop, top + option.offsetHeight - results.clientHeight));
  }
  byId("record").replaceChildren(...(option ? describe(matches[position]) : [paragraph("", "No record matches.")]));
  for (const scatter of scatters) scatter.ring(matches[position]);
}

function filter(wanted) {
  const { found, guesses } = find(search.value, records.filter(SHOWN[show.value]));
  matches = found;
  if (matches.indexOf(wanted) > 10 * PAGE) matches = [wanted].concat(found.filter((record) => record !== wanted));
  byId("count").textContent = `${matches.length.toLocaleString("en")} of ${records.length.toLocaleString("en")} records`;
  byId("guess").textContent = guesses.length ? `Nothing has that spelling. Showing “${guesses.join(" ")}”.` : "";
  results.replaceChildren();
  const models = matches.filter(isKept);
  for (const scatter of scatters) scatter.light(models);
  choose(matches.indexOf(wanted));
}

// Open a record among the others of its species.
function reveal(record) {
  [search.value, show.value] = [nameOf(record), "all"];
  filter(record);
}

// The address holds the search and the record, for links and for Back.
function remember(how) {
  const state = { ...(matches[position] && identity(matches[position])), q: search.value, show: show.value };
  history[how](null, "", `#${new URLSearchParams(state)}`);
}

function recall() {
  const state = new URLSearchParams(location.hash.slice(1));
  const wanted = records.find((record) => text(record, "model_id") === state.get("id")
    && [null, text(record, "source")].includes(state.get("source")));
  if (wanted && !state.has("q")) return reveal(wanted);
  search.value = state.get("q") ?? state.get("id") ?? "";
  show.value = Object.hasOwn(SHOWN, state.get("show")) ? state.get("show") : "all";
  return filter(wanted);
}

const scatters = [["lifespan_var", "lro_var"], ["lifespan_skew", "lro_skew"]]
  .map(([x, y]) => new Scatter(x, y, (record) => { reveal(record); remember("pushState"); }));
byId("legend").append(...GROUPS.map((group) =>
  element("span", {}, element("i", { style: `background: ${colourOf(group)}` }), group)));

search.oninput = show.onchange = () => { filter(); remember("replaceState"); };
search.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (!step) return;
  event.preventDefault();
  choose(position + step);
};
search.onkeyup = () => remember("replaceState"); // browsers limit how often, so not while a key is held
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
window.onhashchange = () => byId(location.hash.slice(1)) || recall();
recall();
