// The dashboard: polls the HTTP API, and shows the cluster's jobs and nodes.
// Whatever comes from the server is set as text, and never as markup.

const REFRESH_MS = 1000;
const PAGE_SIZE = 25;
const MAX_UNFINISHED = 50;
const RATE_WINDOW_MS = 30_000;

const byId = id => document.getElementById(id);

/** The `after` cursor of each page of finished jobs, up to the page that is shown. */
let pages = [""];
let nextPage = null;

/** By job id, each running job's recent samples of { time, progress }. */
let progressSamples = new Map();
let latestRefresh = 0;
let lastAnswer = null;
let timer;

/** The server rejected the bearer token, or needs one. */
class Unauthorised extends Error {}

/** Sends a request to the API with the stored token, and throws unless the response is a success. */
async function callApi(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`v1/${path}`, { ...options, headers });
  if (response.status === 401) throw new Unauthorised("The token is not right.");
  if (response.ok) return response;

  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? `HTTP ${response.status}`);
}

const getJson = async path => (await callApi(path, { signal: AbortSignal.timeout(15_000) })).json();
const pathOf = (job, rest) => `jobs/${encodeURIComponent(job.id)}/${rest}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const cell = (...children) => element("td", {}, ...children);
const numberCell = value =>
  element("td", { className: "number" }, value?.toLocaleString("en", { maximumFractionDigits: 0 }) ?? "–");
const badge = status => element("span", { className: `status ${status}` }, status);
const note = text => element("small", {}, text ?? "");
const titleCell = job => element("td", { className: "job" }, job.name ?? job.id, note(job.name && job.id));
const formatTime = time => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
const button = (label, action) => element("button", { onclick: event => runAction(event.target, action) }, label);

function formatDuration(seconds) {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds < 10 ? seconds.toFixed(1) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** Estimates a job's time left from its rate over the last half minute, so as to follow nodes that come and go. */
function timeLeft(job) {
  const [first] = progressSamples.get(job.id) ?? [];
  const rate = first && (job.progress - first.progress) / (Date.now() - first.time);
  return rate > 0 ? formatDuration((1 - job.progress) / rate / 1000) : "–";
}

/** Adds a progress sample for each running job, and drops old samples and the jobs that no longer run. */
function recordProgress(running) {
  const time = Date.now();
  const recent = job => (progressSamples.get(job.id) ?? [])
    .filter(sample => time - sample.time < RATE_WINDOW_MS && sample.progress <= job.progress);
  progressSamples = new Map(running.map(job => [job.id, [...recent(job), { time, progress: job.progress }]]));
}

/** Updates a table's rows. Only changed cells are replaced, so that a click or a selection survives a refresh. */
function updateTable(table, items, keyOf, cellsOf) {
  const body = byId(table).tBodies[0];
  const known = new Map([...body.rows].map(row => [row.dataset.key, row]));
  items.forEach((item, index) => {
    const row = known.get(keyOf(item)) ?? element("tr");
    row.dataset.key = keyOf(item);
    cellsOf(item).forEach((fresh, column) => {
      const current = row.cells[column];
      if (!current) row.append(fresh);
      else if (!current.isEqualNode(fresh) && !current.querySelector(":disabled")) current.replaceWith(fresh);
    });
    if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
  });
  while (body.rows.length > items.length) body.lastChild.remove();
}

function progressCell(job) {
  if (job.reason && !job.progress) return cell(note(job.reason));
  return cell(element("progress", { value: job.progress }), ` ${Math.floor(100 * job.progress)}%`, note(job.reason));
}

const unfinishedCells = job => [
  titleCell(job),
  cell(badge(job.status)),
  progressCell(job),
  cell(timeLeft(job)),
  numberCell(job.priority),
  cell(formatTime(job.submitted)),
  cell(button("Cancel", () => confirm(`Cancel ${job.id}?`) && callApi(pathOf(job, "cancel"), { method: "POST" }))),
];

const finishedCells = job => [
  titleCell(job),
  cell(badge(job.status)),
  cell(formatTime(job.submitted)),
  cell(formatDuration((new Date(job.ended) - new Date(job.submitted)) / 1000)),
  cell(job.status === "cancelled" ? "" : button("Report", () => showReport(job))),
];

const nodeCells = (node, throughput) => [
  cell(node.address),
  cell(node.roles.map(role => (node.active && role === "coordinator" ? "active coordinator" : role)).join(", ")),
  cell(badge(node.status)),
  numberCell(node.threads),
  numberCell(node.vectorBits),
  numberCell(throughput?.pathsPerSecond),
  numberCell(throughput?.units),
];

/** Shows the answers to one refresh. */
function render([running, queued, page, nodes, throughput]) {
  const count = list => `${list.jobs.length}${list.next ? "+" : ""}`;
  const threads = nodes.filter(node => node.status === "up").reduce((sum, node) => sum + node.threads, 0);
  const threadsText = `${threads} compute thread${threads === 1 ? "" : "s"}`;
  byId("summary").textContent = `${count(running)} running · ${count(queued)} queued · ${threadsText}`;

  // A job can start between the two calls, and is then in both lists.
  const waiting = queued.jobs.filter(job => !running.jobs.some(other => other.id === job.id));
  recordProgress(running.jobs);
  updateTable("unfinished", [...running.jobs, ...waiting], job => job.id, unfinishedCells);
  updateTable("finished", page.jobs, job => job.id, finishedCells);
  updateTable("nodes", nodes, node => node.address, node => nodeCells(node, throughput[node.address]));
  nextPage = page.next;
  byId("older").disabled = !nextPage;
  byId("newer").disabled = pages.length === 1;
}

/** After a failed refresh the last data stay on the page, marked as stale so that they do not pass for current. */
function showConnection(failure) {
  if (!failure) lastAnswer = Date.now();
  const since = lastAnswer ? ` since ${formatTime(lastAnswer)}` : "";
  byId("connection").textContent = failure ? `No answer${since}, trying again: ${failure.message}` : "";
  document.body.classList.toggle("stale", Boolean(failure));
}

/** Fetches and shows everything, and schedules the next refresh. Only the latest refresh's answers are used. */
async function refresh() {
  latestRefresh += 1;
  const thisRefresh = latestRefresh;
  clearTimeout(timer);
  const [answers] = await Promise.allSettled([Promise.all([
    getJson(`jobs?status=running&limit=${MAX_UNFINISHED}`),
    getJson(`jobs?status=queued&limit=${MAX_UNFINISHED}`),
    getJson(`jobs?status=${byId("status").value}&limit=${PAGE_SIZE}&after=${pages.at(-1)}`),
    getJson("nodes"),
    getJson("throughput"),
  ])]);
  if (thisRefresh !== latestRefresh) return;

  const isRefused = answers.reason instanceof Unauthorised;
  byId("sign-in").hidden = !isRefused;
  document.querySelector("main").hidden = isRefused;
  byId("refusal").textContent = isRefused && sessionStorage.getItem("token") ? answers.reason.message : "";
  showConnection(isRefused ? null : answers.reason);
  if (answers.value) render(answers.value);
  if (!isRefused) timer = setTimeout(refresh, REFRESH_MS);
}

function showMessage(text, isProblem) {
  Object.assign(byId("message"), { textContent: text, hidden: !text, className: isProblem ? "problem" : "" });
  if (text) byId("message").scrollIntoView({ block: "nearest" });
}

/** Runs a button's action and shows any error. The button is disabled meanwhile, so that a double click acts once. */
async function runAction(pressed, action) {
  showMessage("");
  pressed.disabled = true;
  try {
    await action();
  } catch (error) {
    byId("viewer").close();
    showMessage(error.message, true);
  }
  pressed.disabled = false;
  await refresh();
}

/** Downloads a job's report or result through fetch, because a plain link could not send the token. */
async function saveFile(job, part, extension) {
  const response = await callApi(pathOf(job, part));
  const href = URL.createObjectURL(await response.blob());
  element("a", { href, download: `${job.id}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function showReport(job) {
  const response = await callApi(pathOf(job, "report"));
  byId("report").srcdoc = await response.text();
  byId("viewed").textContent = job.id;
  byId("downloads").replaceChildren(
    button("Save report", () => saveFile(job, "report", "html")),
    button("Save CSV", () => saveFile(job, "result.csv", "csv")),
    button("Save workbook", () => saveFile(job, "result.xlsx", "xlsx")),
    button("Save Parquet", () => saveFile(job, "result.parquet", "parquet")),
    button("Save JSON", () => saveFile(job, "result", "json")));
  byId("viewer").showModal();
}

async function submit() {
  const priority = encodeURIComponent(byId("priority").value);
  const response = await callApi(`jobs?priority=${priority}`, { method: "POST", body: byId("file").files[0] });
  showMessage(`Submitted as ${(await response.json()).id}.`);
  byId("file").value = "";
}

function goToPage(shown) {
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
  runAction(byId("submission").querySelector("button"), submit);
};
byId("status").onchange = () => goToPage([""]);
byId("older").onclick = () => {
  if (nextPage && nextPage !== pages.at(-1)) goToPage([...pages, nextPage]);
};
byId("newer").onclick = () => {
  if (pages.length > 1) goToPage(pages.slice(0, -1));
};
byId("close").onclick = () => byId("viewer").close();
refresh();
