// The controls are the one source of the settings: the address, the downloads and the server follow.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const valueOf = (field) =>
  field.type === "checkbox" ? String(field.checked) : field.validity.badInput ? "?" : field.value;
const queryOf = (fields) =>
  String(new URLSearchParams(fields.filter((f) => !f.closest("[hidden]")).map((f) => [f.id, valueOf(f)])));
const unitOf = (field) => ("days" in field.dataset ? (field.value === "1" ? " day" : " days") : "");
const sets = (start) => Object.entries(JSON.parse(start.dataset.start));

let asked = {}, simulating = null, lost = false, waiting;
const progress = {};

function changed() {
  for (const control of all("[data-networks]"))
    control.hidden = !JSON.parse(control.dataset.networks).includes(byId("network").value);
  byId("R0").disabled = Boolean(byId("pi").value || byId("doubling_time").value);
  byId("unpin").hidden = !byId("pinned").value;
  for (const slider of all("[type=range]"))
    slider.parentElement.querySelector(".value").textContent = slider.disabled ? "not used" : slider.value;
  for (const start of all("[data-start]"))
    start.ariaPressed = sets(start).every(([id, value]) => valueOf(byId(id)) === value);
  for (const group of all(".fields details")) // A folded group still shows what is set in it.
    group.querySelector(".set").textContent = all(".setting", group)
      .filter((f) => valueOf(f) !== f.dataset.default && !f.closest("[hidden]"))
      .map((f) => f.dataset.label + (f.type === "checkbox" ? "" : ` ${f.value}`) + unitOf(f))
      .join(", ");

  asked = { tab: document.querySelector("#tab .active").dataset.value };
  for (const view of all(".view")) {
    asked[view.id] = queryOf(all(".setting", view));
    for (const link of all("a[download]", view)) link.search = asked[view.id];
  }
  if (simulating !== asked.days) simulating = null;
  mark();
  clearTimeout(waiting);
  waiting = setTimeout(send, 150);
}

function send() {
  history.replaceState(null, "", `?tab=${asked.tab}&${asked.days}&${asked.paper}`);
  if (!Shiny.shinyapp?.isConnected()) return;
  Shiny.setInputValue("asked", asked);
  Shiny.setInputValue("simulate", simulating);
}

// Whatever does not answer the present settings is grey, and says why.
function mark() {
  for (const output of all(".shiny-html-output")) {
    const shown = output.firstElementChild, id = output.id;
    const current = !lost && shown?.dataset.query === asked[output.closest(".view").id];
    shown?.classList.toggle("stale", !current);
    if (current) delete progress[id];
    const share = progress[id] ? ` ${Math.round(100 * progress[id])}%` : "";
    const old = shown?.dataset.query === undefined ? "" : "Out of date. ";
    const idle = old && "The settings have changed since this was simulated.";
    const why = lost ? old : id === "simulated" && !simulating ? idle : `${old}Computing…${share}`;
    output.previousElementSibling.textContent = current ? "" : why;
  }
}

// Capacity is a share of the people. Its other box has it in alarms a day, and is the one to hold.
function linkCapacity(edited) {
  const [share, alarms] = [byId("capacity"), byId("alarms")];
  const people = JSON.parse(alarms.dataset.people)[byId("network").value] ?? byId("population").valueAsNumber;
  alarms.parentElement.hidden = !people;
  if (!people) return;
  if (edited === alarms || (alarms.value && ["population", "network"].includes(edited.id)))
    share.value = alarms.value && alarms.value / people;
  else alarms.value = share.value && Number((share.value * people).toPrecision(6));
}

function set(values) {
  for (const [id, value] of values)
    if (byId(id).type === "checkbox") byId(id).checked = value === "true";
    else byId(id).value = value;
  linkCapacity(byId("capacity"));
  changed();
}

// A new page from the same address restores every setting, also after the server has restarted.
function recover() {
  const again = () => setTimeout(recover, 1000);
  fetch(location.pathname, { cache: "no-store" }).then((r) => (r.ok ? location.reload() : again()), again);
}

document.addEventListener("input", (event) => (linkCapacity(event.target), changed()));
for (const start of all("[data-start]")) start.onclick = () => set(sets(start));
byId("pin").onclick = () => set([["pinned", queryOf(all("[data-plan]"))]]);
byId("unpin").onclick = () => set([["pinned", ""]]);
byId("run").onclick = () => ((simulating = asked.days), changed());
for (const output of all(".shiny-html-output")) new MutationObserver(mark).observe(output, { childList: true });
Shiny.addCustomMessageHandler("progress", ({ id, share }) => ((progress[id] = share), mark()));
$(document).on("shown.bs.tab shiny:sessioninitialized", changed);
$(document).on("shiny:disconnected", () => {
  lost = true;
  byId("lost").hidden = false;
  mark();
  setTimeout(recover, 2000);
});
set([]);
