// Each word must be somewhere in a record. Words are sought in the distinct texts, which are few.
const NAMES = ["species", "common_name", "model_id"];
const CONTEXT = ["group", "class", "order", "family", "growth_form", "authors", "doi", "site", "country", "year", "treatment"];
const CLASSES = {
  aves: "birds", mammalia: "mammals", reptilia: "reptiles", amphibia: "amphibians", insecta: "insects",
  actinopterygii: "fishes", elasmobranchii: "fishes", anthozoa: "corals",
};

const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("_", " ").toLowerCase();
const searched = Object.fromEntries([...NAMES, ...CONTEXT].map((name) => [name, columns[name].texts.map(plain)]));
searched.class = searched.class.map((name) => (Object.hasOwn(CLASSES, name) ? `${name} ${CLASSES[name]}` : name));

// For each row: 4 if its name has the whole word, 3 if its context has, 2 if its name has it within a word,
// 1 if a word of its context starts with it, or 0.
function scores(word) {
  const found = new Uint8Array(records.length);
  const escaped = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const [starts, whole] = ["", "(?![a-z0-9])"].map((end) => new RegExp(`(?:^|[^a-z0-9])${escaped}${end}`));
  for (const [name, texts] of Object.entries(searched)) {
    const score = NAMES.includes(name) ? (words) => (whole.test(words) ? 4 : 2) : (words) => (whole.test(words) ? 3 : +starts.test(words));
    const byText = texts.map((words) => (words.includes(word) ? score(words) : 0));
    if (!byText.some(Boolean)) continue;
    columns[name].rows.forEach((code, row) => { found[row] = Math.max(found[row], byText[code]); });
  }
  return found;
}

// Whether one slip (a letter added, lost, changed or swapped) turns `typed` into the start of `word`.
function oneSlipFrom(typed, word) {
  let k = 0;
  while (k < typed.length && typed[k] === word[k]) k += 1;
  const [rest, meant] = [typed.slice(k), word.slice(k)];
  return [rest.slice(1), meant[0] + rest, meant[0] + rest.slice(1), rest[1] + rest[0] + rest.slice(2)]
    .some((mended) => meant.startsWith(mended));
}

let vocabulary;
function likelyMeant(typed) {
  if (typed.length < 4 || /\d/.test(typed)) return undefined; // an id with a slip is another id
  vocabulary ??= [...new Set(Object.values(searched).flat().join(" ").match(/\p{L}{3,}/gu))];
  const gap = (word) => Math.abs(word.length - typed.length);
  return vocabulary.filter((word) => oneSlipFrom(typed, word)).sort((a, b) => gap(a) - gap(b))[0];
}

// The matching records, best first, and any words that were put in place of those typed.
function find(query, among) {
  const guesses = [];
  const found = plain(query).split(/\s+/).filter(Boolean).map((word) => {
    const exact = scores(word);
    const guess = exact.some(Boolean) ? undefined : likelyMeant(word);
    if (guess) guesses.push(guess);
    return guess ? scores(guess) : exact;
  });
  const ranks = [[], [], [], [], []];
  for (const record of among) ranks[found.reduce((least, each) => Math.min(least, each[record.row]), 4)].push(record);
  return { found: ranks[4].concat(ranks[3], ranks[2], ranks[1]), guesses };
}
