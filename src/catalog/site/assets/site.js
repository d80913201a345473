// Runs in the browser. The pages can be read without it: it adds the filters, the countdowns and copying.

// Sunset dates are in UTC, and an API is served to the end of its date.
const today = new Date().toISOString().slice(0, 10);
const all = (selector) => [...document.querySelectorAll(selector)];
const numeral = (number) => number.toLocaleString("en");

function showDates() {
  for (const element of all("[data-countdown]")) {
    const days = (Date.parse(element.dataset.countdown) - Date.parse(today)) / 86_400_000;
    const span = `${numeral(Math.abs(days))} ${Math.abs(days) === 1 ? "day" : "days"}`;
    element.textContent = days > 0 ? `${span} left` : days === 0 ? "last day" : `ended ${span} ago`;
    element.classList.toggle("urgent", days >= 0 && days <= 30);
  }
  for (const element of all("[data-until]")) element.hidden = hasPassed(element.dataset.until);
  for (const element of all("[data-after]")) element.hidden = !hasPassed(element.dataset.after);
  const track = document.querySelector(".track");
  if (track && hasPassed(track.dataset.sunset)) {
    track.querySelector("[aria-current]").removeAttribute("aria-current");
    track.lastElementChild.setAttribute("aria-current", "step");
    track.lastElementChild.classList.add("reached");
  }
}

function hasPassed(date) {
  return Boolean(date) && date < today;
}

/** Lower case, with no accents. */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function readRow(element) {
  const facets = JSON.parse(element.dataset.facets);
  if (hasPassed(element.dataset.sunset)) facets.lifecycle = ["sunset"];
  const words = [element.firstElementChild.textContent, element.dataset.words, ...facets.lifecycle];
  return { element, facets, text: folded(words.join(" ")) };
}

function enableFilters(form) {
  const rows = all("#apis > li").map(readRow);
  const [search, ...selects] = form.querySelectorAll("[name]");
  const fields = [search, ...selects];
  const { lifecycle, clear } = form.elements;
  const tiles = all(".tile");

  const apply = () => {
    const words = folded(search.value).split(/\s+/);
    const chosen = selects.filter(({ value }) => value);
    for (const { element, facets, text } of rows) {
      element.hidden = !(
        words.every((word) => text.includes(word)) &&
        chosen.every(({ name, value }) => facets[name].includes(value))
      );
    }
    const shown = rows.filter(({ element }) => !element.hidden).length;
    clear.hidden = fields.every(({ value }) => !value);
    const total = `${numeral(rows.length)} ${rows.length === 1 ? "API" : "APIs"}`;
    form.querySelector("[role=status]").textContent = clear.hidden ? total : `${numeral(shown)} of ${total}`;
    document.getElementById("apis").hidden = shown === 0;
    document.getElementById("no-match").hidden = shown > 0;
    for (const select of selects) select.classList.toggle("chosen", select.value !== "");
    for (const tile of tiles) tile.setAttribute("aria-pressed", String(tile.value === lifecycle.value));
  };
  // The address holds the filters, so that a view can be shared and Back returns to it.
  const update = () => {
    apply();
    const url = new URL(location.href);
    url.search = new URLSearchParams(fields.flatMap(({ name, value }) => (value ? [[name, value]] : [])));
    history.replaceState(null, "", url);
  };

  const query = new URLSearchParams(location.search);
  for (const field of fields) {
    const value = query.get(field.name) ?? "";
    // A link to a tag that is gone must find nothing, and not everything.
    if (field.options && ![...field.options].some((option) => option.value === value))
      field.add(new Option(value, value));
    field.value = value;
  }
  for (const tile of tiles) {
    tile.disabled = false;
    tile.firstElementChild.textContent = numeral(
      rows.filter(({ facets }) => facets.lifecycle[0] === tile.value).length,
    );
    tile.addEventListener("click", () => {
      lifecycle.value = lifecycle.value === tile.value ? "" : tile.value;
      update();
    });
  }
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    document.querySelector("#apis > li:not([hidden]) a")?.focus();
  });
  clear.addEventListener("click", () => {
    for (const field of fields) field.value = "";
    update();
    search.focus();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    search.focus();
    search.select();
  });
  form.hidden = false;
  apply();
}

function enableCopying(button) {
  const code = button.previousElementSibling;
  button.hidden = false;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      // Pages served without TLS have no clipboard.
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
}

function openLinkedRelease() {
  document.querySelector(".timeline > :target > details")?.setAttribute("open", "");
}

showDates();
all("#filters").forEach(enableFilters);
all("[data-copy]").forEach(enableCopying);
addEventListener("load", openLinkedRelease);
addEventListener("hashchange", openLinkedRelease);
