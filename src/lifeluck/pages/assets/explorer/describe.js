// One record in words, tables and bars.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function number(x) {
  if (!Number.isFinite(x)) return "undefined";
  const extreme = x !== 0 && (Math.abs(x) < 1e-3 || Math.abs(x) >= 1e6);
  return extreme ? x.toExponential(1) : x.toLocaleString("en", { maximumSignificantDigits: 3 });
}

function percent(x) {
  if (!Number.isFinite(x)) return "undefined";
  if (x > 0.9995 && x < 1) return ">99.9%";
  return x > 0 && x < 0.0005 ? "<0.1%" : `${(100 * x).toFixed(1)}%`;
}

const joined = (record, names, between = " · ") => [...new Set(names.map((name) => text(record, name)))].filter(Boolean).join(between);
const heading = (words) => element("h3", {}, words);
const paragraph = (className, ...content) => element("p", { className }, ...content);

function table(entries, className = "") {
  const rows = entries.map(([name, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell))));
  return element("table", { className }, element("tbody", {}, ...rows));
}

function bars(entries) {
  const bar = (share, kind = "plain") => element("div", { className: `bar ${kind}`, style: `width: ${100 * share || 0}%` });
  return table(entries.map(([name, share, kind]) => [name, bar(share, kind), percent(share)]), "bars");
}

function luck(record, outcome, name) {
  const total = value(record, `${outcome}_var`);
  const kinds = ["survival", "growth", "fecundity", "birth"].filter((kind) => `${outcome}_var_${kind}` in measures);
  if (!kinds.length) return [];
  const shares = kinds.map((kind) => [data.lucks[kind], value(record, `${outcome}_var_${kind}`) / total, kind]);
  return [heading(`Which luck makes the variance in ${name}?`), total === 0 ? paragraph("", "There is no variance: the outcome is certain.") : bars(shares)];
}

function lives(record) {
  const outcomes = { lifespan: "Lifespan (years)", lro_raw: "Raw LRO", lro: "Weighted LRO" };
  const moments = table(Object.entries(outcomes).map(([outcome, name]) => {
    const [mean, variance, skewness] = ["mean", "var", "skew"].map((m) => value(record, `${outcome}_${m}`));
    return [name, ...[mean, Math.sqrt(variance), skewness].map(number)];
  }));
  const headings = ["", "Mean", "S.d.", "Skewness"].map((name) => element("th", { scope: "col" }, name));
  moments.createTHead().append(element("tr", {}, ...headings));
  return [heading("The life of a newborn"), moments];
}

function offspring(record) {
  const [starts, title] = [data.classStarts, heading("How many offspring? (raw LRO)")];
  const chances = starts.map((start) => value(record, `p_from_${start}`));
  if (Number.isNaN(chances[0])) return [title, paragraph("", "No distribution could be computed.")];
  const from = (k) => chances.slice(k).reduce((sum, chance) => sum + chance);
  const parents = from(1);
  if (!parents) return [title, paragraph("", "No individual has offspring.")];
  let last = 7;
  while (last < starts.length - 1 && from(last + 1) > 0.005 * parents) last += 1;
  const classes = starts.slice(1, last).map((start, k) =>
    [starts[k + 2] - start > 1 ? `${start} to ${starts[k + 2] - 1}` : `${start}`, chances[k + 1] / parents]);
  const tail = value(record, "tail");
  return [
    title,
    bars([["None", chances[0]], ["Some", parents]]),
    paragraph("quiet", "Among those with some:"),
    bars([...classes, [`${starts[last]}+`, from(last) / parents]]),
    paragraph("quiet", tail > 1e-4 ? `${percent(tail)} of newborns have more than the largest number that was computed.` : ""),
    table([["Gini index", number(value(record, "gini"))], ["Offspring from the most successful 1%", percent(value(record, "top1_share"))]]),
  ];
}

function traits(record) {
  const entries = data.traits.map((name) => [data.labels[name], number(value(record, name))]);
  return [heading("Life history"), table([...entries, ["Time step (years)", number(value(record, "interval"))]])];
}

function drift(record) {
  if (!data.drift.length) return [];
  const entries = data.drift.map((name) => [data.labels[name], number(value(record, name))]);
  const note = remark(record, "drift_note");
  return [
    heading("Genetic drift and extinction"),
    table(entries),
    paragraph("quiet", "Ne is the effective population size. N counts all stages, and adults are the stages that have offspring. "
      + "The ratios assume an even sex ratio, with males like the females. "
      + "A stationary population has its fecundity scaled so that it neither grows nor shrinks. "
      + "Weather, density dependence and finding mates are left out."),
    ...(note && note !== remark(record, "note") ? [paragraph("quiet", `Note: ${note}`)] : []),
  ];
}

// The DOI within a reference, without the punctuation that follows it. Brackets may be part of one.
function doiIn(reference) {
  let doi = reference.match(/10\.\d{4,}\/\S+/)?.[0] ?? "";
  const hasStrayBracket = () => doi.endsWith(")") && doi.split(")").length > doi.split("(").length;
  while (/[.,;:]$/.test(doi) || hasStrayBracket()) doi = doi.slice(0, -1);
  return doi;
}

function origin(record) {
  const given = text(record, "doi");
  const doi = doiIn(given);
  const link = doi && element("a", { href: `https://doi.org/${encodeURIComponent(doi).replaceAll("%2F", "/")}`, rel: "noreferrer" }, doi);
  const entries = [
    ["Study", joined(record, ["authors", "published", "journal"], ", ")],
    [doi ? "DOI" : "Reference", link || given],
    ["Site", joined(record, ["site", "country"], ", ")],
    ["Year", text(record, "year")],
    ["Treatment", text(record, "treatment")],
    ["Matrix type", text(record, "composite")],
    ["Record", `${text(record, "model_id")} of ${text(record, "source")}`],
  ];
  return [heading("Source"), table(entries.filter(([, cell]) => cell), "about")];
}

// Whether `lifeluck analyse` gives a sound answer. It does if the model was screened out only by the study's choice.
function isSound(record) {
  if (isKept(record)) return true;
  const isUnchecked = text(record, "kind") === "ipm"; // most were screened out before their kernel was built
  const isOneSeason = text(record, "composite") === "Seasonal";
  const hasFault = text(record, "unsound") || data.faults.includes(text(record, "step"));
  return !(isUnchecked || isOneSeason || hasFault);
}

// The kept models of all sources are in one file, and two databases may use the same id.
function sharesItsId(record) {
  const hasSameId = (other) => other !== record && text(other, "model_id") === text(record, "model_id");
  return isKept(record) && kept.some(hasSameId);
}

function command(record) {
  if (!isSound(record)) return [];
  const quoted = (word) => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const collection = isKept(record) ? data.keptFile : data.collections[text(record, "source")]; // screening may correct a model
  const [file, id] = [collection, text(record, "model_id")].map(quoted);
  let purpose = isKept(record) ? "For a report of this model" : "To analyse it anyway";
  if (sharesItsId(record)) purpose += ", beside a model of another source that has the same id";
  return [
    paragraph("quiet", `${purpose}${data.stored ? ", after a run with the databases" : ""}:`),
    element("code", { className: "command" }, `lifeluck analyse ${file} --id=${id} --html model.html`),
  ];
}

function permalink(record) {
  const status = element("span", { className: "quiet", role: "status" });
  const link = element("a", { href: `#${new URLSearchParams(identity(record))}` }, "Copy a link to this record");
  link.onclick = async (event) => {
    event.preventDefault();
    try {
      await navigator.clipboard.writeText(link.href);
      status.replaceChildren("Copied.");
    } catch {
      status.replaceChildren("The browser would not copy it. Here it is:", element("code", { className: "command" }, link.href));
    }
  };
  return paragraph("", link, " ", status);
}

// Why a record was screened out, or what is doubtful about a model that was kept.
function warnings(record) {
  const notice = (label, words) => paragraph("notice", element("b", {}, `${label}: `), words);
  const [reason, unsound] = [text(record, "reason"), text(record, "unsound")];
  const found = remark(record, "flags").split("\n").filter(Boolean).map((flag) => notice("Flag", flag));
  if (reason) {
    const [step] = text(record, "step").split(":"); // what follows a colon is the study's setting
    const meaning = data.steps[step] ?? "";
    found.push(notice("Screened out", unsound ? `${reason}.` : `${reason}. ${meaning}`));
  }
  if (unsound && unsound !== reason) found.push(notice("Its luck cannot be measured soundly", `${unsound}.`));
  return found;
}

function describe(record) {
  const header = element("header", {},
    element("h2", {}, nameOf(record)),
    paragraph("quiet", joined(record, ["common_name", "family", "class", "growth_form", "group"])),
    ...warnings(record));
  if (!isKept(record)) return [header, ...origin(record), ...command(record), permalink(record)];
  const note = remark(record, "note");
  return [
    header,
    ...(note ? [paragraph("quiet", `Note: ${note}`)] : []),
    ...lives(record),
    ...luck(record, "lro_raw", "raw LRO"),
    ...luck(record, "lro", "weighted LRO"),
    ...luck(record, "lifespan", "lifespan"),
    ...offspring(record),
    ...traits(record),
    ...drift(record),
    ...origin(record),
    ...command(record),
    permalink(record),
  ];
}

const identity = (record) => ({ source: text(record, "source"), id: text(record, "model_id") });

// What tells a record from others of its species
function particulars(record) {
  const author = text(record, "authors").split(/[;,]/)[0];
  const study = author && `${author} ${text(record, "published")}`.trim();
  const treatment = text(record, "treatment").replace(/^Unmanipulated$/, "");
  return [study, joined(record, ["site", "year"]), treatment, `id ${text(record, "model_id")}`].filter(Boolean).join(" · ");
}
