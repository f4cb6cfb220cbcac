// Find records by what a reader types. Words are sought in the distinct texts, which are few.
// Search libraries correct one word at a time, and so miss a slip at a space. Of 1,131 species' names
// with one slip, uFuzzy 1.0 found 95% and MiniSearch 7.2 found 96%. This finds over 99%.
const NAMES = ["species", "common_name", "model_id"];
const TAXA = ["group", "class", "order", "family", "growth_form"];
const CONTEXT = [...TAXA, "authors", "published", "doi", "site", "country", "year", "treatment"];
// How well a record matches a word, from worst to best
const [NO_MATCH, PART_OF_CONTEXT, PART_OF_NAME, IN_CONTEXT, IN_NAME, WHOLE_NAME] = [0, 1, 2, 3, 4, 5];
const SHORTEST_GUESS = 4; // letters; a shorter word is one slip from too many others
const IRREGULAR = new Map(Object.entries({
  mice: "mouse", geese: "goose", lice: "louse", cacti: "cactus", algae: "alga", fungi: "fungus",
  people: "human", women: "human",
}));
const PLURAL_ENDINGS = [["s", ""], ["es", ""], ["ies", "y"], ["ves", "f"]];

// Lower case, without accents or punctuation, and with single spaces.
function plain(words) {
  return words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

const plainTexts = Object.fromEntries([...NAMES, ...CONTEXT].map((name) => [name, columns[name].texts.map(plain)]));
const plainText = (record, name) => plainTexts[name][columns[name].rows[record.row]];
// Every text in which a slip of the keys may be corrected. An id or a year with a slip is another one.
const phrases = ["species", "common_name", ...TAXA, "authors", "site", "treatment"].flatMap((name) => plainTexts[name]);
phrases.push(...Object.keys(GROUP_NAMES).flatMap((name) => [name, `${name}s`]));
const vocabulary = new Set([...phrases.join(" ").split(" "), "animal", "plant"]);

// A plural becomes its singular only if that is a known word, so that Ursus and Alces stay as they are.
function singular(word) {
  const forms = PLURAL_ENDINGS.filter(([ending]) => word.endsWith(ending))
    .map(([ending, replacement]) => word.slice(0, -ending.length) + replacement);
  return IRREGULAR.get(word) ?? forms.find((form) => form.length >= 3 && vocabulary.has(form)) ?? word;
}

const inSingular = (words) => words.split(" ").map(singular).join(" ");

// The same texts in the singular, with a space at each end, so that " word " finds a whole word.
const searched = Object.fromEntries(Object.entries(plainTexts).map(([name, texts]) =>
  [name, texts.map((words) => ` ${inSingular(words)} `)]));
const searchedText = (record, name) => searched[name][columns[name].rows[record.row]];

// The growth forms of animals are too patchy to define a group: only a few lizards are "Lizard".
function taxaOf(record) {
  const ranks = TAXA.filter((rank) => rank !== "growth_form" || text(record, "group") !== "animals");
  return ranks.map((rank) => plainText(record, rank));
}
const taxa = new Set();
for (const record of records) taxaOf(record).forEach((taxon) => taxa.add(taxon));

// Returns a test of whether a record is in the group that a word names, or undefined if it names none.
function groupNamed(word) {
  const names = Object.hasOwn(GROUP_NAMES, word) ? GROUP_NAMES[word].map(plain) : [];
  const isNamed = (taxon) => names.includes(taxon) || singular(taxon) === word;
  const named = new Set([...taxa].filter(isNamed));
  if (!names.length && !named.size) return undefined;
  return (record) => {
    const genus = plainText(record, "species").split(" ", 1)[0];
    return names.includes(genus) || taxaOf(record).some((taxon) => named.has(taxon));
  };
}

function matchInName(name, word, isAlone) {
  if (name.includes(` ${word} `)) return IN_NAME;
  const endsAWord = isAlone && word.length >= 4 && name.includes(`${word} `); // as "berry" in "bilberry"
  const startsAWord = !Object.hasOwn(GROUP_NAMES, word) && name.includes(` ${word}`); // "bees" are no beetles
  const isInOtherScript = /[^a-z0-9]/.test(word); // which may have no spaces
  return startsAWord || endsAWord || isInOtherScript ? PART_OF_NAME : NO_MATCH;
}

function matchInContext(context, word) {
  if (context.includes(` ${word} `)) return IN_CONTEXT;
  return context.includes(` ${word}`) ? PART_OF_CONTEXT : NO_MATCH;
}

// How well each row matches one word. The name of a group means the group, and not a study of its
// effect on others. Among more words it may also be part of a name, as in "tree swallow".
function scores(word, isAlone) {
  const found = new Uint8Array(records.length);
  const isMember = groupNamed(word);
  const members = isMember ? records.filter(isMember) : [];
  for (const record of members) found[record.row] = IN_NAME;
  if (members.length && isAlone) return found;
  for (const name of isMember ? NAMES : [...NAMES, ...CONTEXT]) {
    const match = NAMES.includes(name) ? matchInName : matchInContext;
    const byText = searched[name].map((words) => (words.includes(word) ? match(words, word, isAlone) : NO_MATCH));
    if (!byText.some(Boolean)) continue;
    columns[name].rows.forEach((code, row) => {
      found[row] = Math.max(found[row], byText[code]);
    });
  }
  return found;
}

// The records that match every word of a plain query, best first.
function matching(query) {
  if (!query) return records;
  const phrase = inSingular(query);
  const words = Object.hasOwn(GROUP_NAMES, phrase) ? [phrase] : phrase.split(" ");
  const byWord = words.map((word) => scores(word, words.length === 1));
  const whole = ` ${phrase} `;
  const ranks = Array.from({ length: WHOLE_NAME + 1 }, () => []);
  for (const record of records) {
    let rank = byWord.reduce((worst, each) => Math.min(worst, each[record.row]), IN_NAME);
    if (rank === IN_NAME && NAMES.some((name) => searchedText(record, name) === whole)) rank = WHOLE_NAME;
    ranks[rank].push(record);
  }
  // A query that is a species' whole name, such as "human", is not about sites or treatments.
  const shown = ranks[WHOLE_NAME].length
    ? [WHOLE_NAME, IN_NAME, PART_OF_NAME]
    : [IN_NAME, IN_CONTEXT, PART_OF_NAME, PART_OF_CONTEXT];
  return shown.flatMap((rank) => ranks[rank]);
}

// The starts of `meant` that one slip turns into `typed`: a character added, lost, changed or swapped.
function startsOneSlipAway(typed, meant) {
  let k = 0;
  while (k < typed.length && typed[k] === meant[k]) k += 1;
  const [before, rest] = [typed.slice(0, k), typed.slice(k)];
  const letter = meant[k] ?? "";
  const mended = [rest.slice(1), letter + rest, letter + rest.slice(1), rest.slice(1, 2) + rest.slice(0, 1) + rest.slice(2)];
  return mended.map((ending) => before + ending).filter((start) => meant.startsWith(start));
}

// Runs of words in the records that are one slip from what was typed. Those that it spells to the
// end are preferred to those that it only begins.
function phrasesNear(typed) {
  const [spelled, begun] = [new Set(), new Set()];
  if (typed.length < SHORTEST_GUESS || /\d/.test(typed)) return [];
  const half = Math.floor(typed.length / 2);
  const [head, tail] = [typed.slice(0, half), typed.slice(half + 1)]; // one slip leaves one of them whole
  for (const phrase of phrases.filter((words) => words.includes(head) || words.includes(tail))) {
    for (const { index } of phrase.matchAll(/\S+/g)) {
      const meant = `${phrase.slice(index)} `;
      for (const start of startsOneSlipAway(typed, meant)) {
        const words = meant.slice(0, meant.indexOf(" ", start.trimEnd().length));
        (words === start.trimEnd() ? spelled : begun).add(words);
      }
    }
  }
  return [...(spelled.size ? spelled : begun)];
}

// Corrections of a query that finds nothing: of the query as a whole or, failing that, of each unknown word.
function corrections(query) {
  const wholes = phrasesNear(query);
  if (wholes.length || !query.includes(" ")) return wholes;
  let queries = [""];
  for (const word of query.split(" ")) {
    const choices = matching(word).length ? [word] : phrasesNear(word);
    queries = queries.flatMap((start) => choices.map((choice) => `${start} ${choice}`.trim())).slice(0, 50);
  }
  return queries;
}

// Of the records that one word finds, those with no such name: "sheep" also finds plants at Sheep Corral.
function foundByContext(typed, found) {
  const word = inSingular(plain(typed));
  if (!/^[a-z]{3,}$/.test(word) || groupNamed(word)) return [];
  return found.filter((record) => ![...NAMES, ...TAXA].some((name) => searchedText(record, name).includes(word)));
}

// Returns the matching records, best first, and any guesses that were searched in place of the query.
function find(typed) {
  const query = plain(typed);
  if (typed.trim() && !query) return { found: [], guesses: [] };
  const found = matching(query);
  if (found.length || groupNamed(inSingular(query))) return { found, guesses: [] };
  const distinct = new Map(corrections(query).slice(0, 50).map((guess) => [inSingular(guess), guess]));
  const guesses = [...distinct.values()].filter((guess) => matching(guess).length);
  const species = query.split(" ", 2).join(" "); // a study may list a subspecies under its species
  if (!guesses.length && plainTexts.species.includes(species)) guesses.push(species);
  return { found: [...new Set(guesses.flatMap(matching))], guesses };
}
