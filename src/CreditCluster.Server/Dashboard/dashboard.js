// Polls the HTTP API and shows what it says. Whatever comes from the server is set as text, and never as markup.

const REFRESH_MS = 1000;
const PAGE_SIZE = 25;
const MOST_UNFINISHED = 50;
const RATE_WINDOW_MS = 30_000;

const byId = id => document.getElementById(id);

/** The `after` of each page of finished jobs up to the one that is shown. */
let pages = [""];
let nextPage = null;

/** For each running job, its progress at the last few looks. */
let history = new Map();
let latestRefresh = 0;
let lastAnswer = null;
let timer;

class Unauthorised extends Error {}

async function call(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(`v1/${path}`, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (response.status === 401) throw new Unauthorised("The token is not right.");
  if (response.ok) return response;

  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? `HTTP ${response.status}`);
}

const get = async path => (await call(path, { signal: AbortSignal.timeout(15_000) })).json();
const pathOf = (job, rest) => `jobs/${encodeURIComponent(job.id)}/${rest}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const cell = (...children) => element("td", {}, ...children);
const number = value => element("td", { className: "number" }, value?.toLocaleString("en", { maximumFractionDigits: 0 }) ?? "–");
const badge = status => element("span", { className: `status ${status}` }, status);
const note = text => element("small", {}, text ?? "");
const title = job => element("td", { className: "job" }, job.name ?? job.id, note(job.name && job.id));
const moment = time => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
const button = (label, act) => element("button", { onclick: event => attempt(event.target, act) }, label);

function duration(seconds) {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds < 10 ? seconds.toFixed(1) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** From the rate over the last half minute, so that it follows nodes that come and go. */
function timeLeft(job) {
  const [first] = history.get(job.id) ?? [];
  const rate = first && (job.progress - first.progress) / (Date.now() - first.time);
  return rate > 0 ? duration((1 - job.progress) / rate / 1000) : "–";
}

function remember(running) {
  const time = Date.now();
  const recent = job => (history.get(job.id) ?? []).filter(look => time - look.time < RATE_WINDOW_MS && look.progress <= job.progress);
  history = new Map(running.map(job => [job.id, [...recent(job), { time, progress: job.progress }]]));
}

/** Replaces only the cells that changed, so that a click or a selection outlives a refresh. */
function fill(table, items, keyOf, cellsOf) {
  const body = byId(table).tBodies[0];
  const known = new Map([...body.rows].map(row => [row.dataset.key, row]));
  items.forEach((item, place) => {
    const row = known.get(keyOf(item)) ?? element("tr");
    row.dataset.key = keyOf(item);
    cellsOf(item).forEach((fresh, column) => {
      if (!row.cells[column]) row.append(fresh);
      else if (!row.cells[column].isEqualNode(fresh) && !row.cells[column].querySelector(":disabled")) row.cells[column].replaceWith(fresh);
    });
    if (body.rows[place] !== row) body.insertBefore(row, body.rows[place] ?? null);
  });
  while (body.rows.length > items.length) body.lastChild.remove();
}

const unfinishedCells = job => [
  title(job),
  cell(badge(job.status)),
  job.reason && !job.progress
    ? cell(note(job.reason))
    : cell(element("progress", { value: job.progress }), ` ${Math.floor(100 * job.progress)}%`, note(job.reason)),
  cell(timeLeft(job)),
  number(job.priority),
  cell(moment(job.submitted)),
  cell(button("Cancel", () => confirm(`Cancel ${job.id}?`) && call(pathOf(job, "cancel"), { method: "POST" }))),
];

const finishedCells = job => [
  title(job),
  cell(badge(job.status)),
  cell(moment(job.submitted)),
  cell(duration((new Date(job.ended) - new Date(job.submitted)) / 1000)),
  cell(job.status === "cancelled" ? "" : button("Report", () => view(job))),
];

const nodeCells = (node, done) => [
  cell(node.address),
  cell(node.roles.map(role => (node.active && role === "coordinator" ? "active coordinator" : role)).join(", ")),
  cell(badge(node.status)),
  number(node.threads),
  number(node.vectorBits),
  number(done?.pathsPerSecond),
  number(done?.units),
];

function show([running, queued, page, nodes, throughput]) {
  const count = list => `${list.jobs.length}${list.next ? "+" : ""}`;
  const threads = nodes.filter(node => node.status === "up").reduce((sum, node) => sum + node.threads, 0);
  byId("summary").textContent = `${count(running)} running · ${count(queued)} queued · ${threads} compute thread${threads === 1 ? "" : "s"}`;

  // A job can start between the two calls, and is then in both lists.
  const waiting = queued.jobs.filter(job => !running.jobs.some(other => other.id === job.id));
  remember(running.jobs);
  fill("unfinished", [...running.jobs, ...waiting], job => job.id, unfinishedCells);
  fill("finished", page.jobs, job => job.id, finishedCells);
  fill("nodes", nodes, node => node.address, node => nodeCells(node, throughput[node.address]));
  nextPage = page.next;
  byId("older").disabled = !nextPage;
  byId("newer").disabled = pages.length === 1;
}

/** What the page last heard stays, but must not pass for the present. */
function tellSilence(failure) {
  if (!failure) lastAnswer = Date.now();
  const since = lastAnswer ? ` since ${moment(lastAnswer)}` : "";
  byId("connection").textContent = failure ? `No answer${since}, trying again: ${failure.message}` : "";
  document.body.classList.toggle("stale", Boolean(failure));
}

async function refresh() {
  const mine = ++latestRefresh;
  clearTimeout(timer);
  const [answers] = await Promise.allSettled([Promise.all([
    get(`jobs?status=running&limit=${MOST_UNFINISHED}`),
    get(`jobs?status=queued&limit=${MOST_UNFINISHED}`),
    get(`jobs?status=${byId("status").value}&limit=${PAGE_SIZE}&after=${pages.at(-1)}`),
    get("nodes"),
    get("throughput"),
  ])]);
  if (mine !== latestRefresh) return;

  const isRefused = answers.reason instanceof Unauthorised;
  byId("sign-in").hidden = !isRefused;
  document.querySelector("main").hidden = isRefused;
  byId("refusal").textContent = isRefused && sessionStorage.getItem("token") ? answers.reason.message : "";
  tellSilence(isRefused ? null : answers.reason);
  if (answers.value) show(answers.value);
  if (!isRefused) timer = setTimeout(refresh, REFRESH_MS);
}

function say(text, isProblem) {
  Object.assign(byId("message"), { textContent: text, hidden: !text, className: isProblem ? "problem" : "" });
  if (text) byId("message").scrollIntoView({ block: "nearest" });
}

/** The button rests meanwhile, so that a double click acts once. */
async function attempt(pressed, act) {
  say("");
  pressed.disabled = true;
  try {
    await act();
  } catch (error) {
    byId("viewer").close();
    say(error.message, true);
  }
  pressed.disabled = false;
  await refresh();
}

/** A link could not send the token. */
async function save(job, part, ending) {
  const href = URL.createObjectURL(await (await call(pathOf(job, part))).blob());
  element("a", { href, download: `${job.id}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function view(job) {
  byId("report").srcdoc = await (await call(pathOf(job, "report"))).text();
  byId("viewed").textContent = job.id;
  byId("downloads").replaceChildren(
    button("Save report", () => save(job, "report", "html")),
    button("Save CSV", () => save(job, "result.csv", "csv")),
    button("Save JSON", () => save(job, "result", "json")));
  byId("viewer").showModal();
}

async function submit() {
  const response = await call(`jobs?priority=${encodeURIComponent(byId("priority").value)}`, { method: "POST", body: byId("file").files[0] });
  say(`Submitted as ${(await response.json()).id}.`);
  byId("file").value = "";
}

function turnTo(shown) {
  pages = shown;
  refresh();
}

byId("sign-in").onsubmit = event => {
  event.preventDefault();

  // A header holds only ASCII, and so does any token that a server accepts.
  sessionStorage.setItem("token", byId("token").value.trim().replace(/[^!-~]/g, "?"));
  refresh();
};
byId("submission").onsubmit = event => {
  event.preventDefault();
  attempt(byId("submission").querySelector("button"), submit);
};
byId("status").onchange = () => turnTo([""]);
byId("older").onclick = () => nextPage && nextPage !== pages.at(-1) && turnTo([...pages, nextPage]);
byId("newer").onclick = () => pages.length > 1 && turnTo(pages.slice(0, -1));
byId("close").onclick = () => byId("viewer").close();
refresh();
