"use strict";
// Users' text reaches the page only through textContent and value, and so is never markup.
const part = (id) => document.getElementById(id);
const data = JSON.parse(part("data").textContent);
const store = "qcoe-" + data.id;
// A second click or key within so many milliseconds was meant for the question before.
const UNSEEN = 400;
let shownAt = 0;

function fresh() {
  const bytes = crypto.getRandomValues(new Uint8Array(5));
  const token = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return { token, person: "", begun: false, picks: [] };
}

// Some browsers give a local file no storage. The tab's own history outlasts a reload even there.
function recall() {
  let kept = history.state;
  try {
    kept = JSON.parse(localStorage.getItem(store)) || kept;
  } catch (error) {}
  return kept && Array.isArray(kept.picks) && typeof kept.person === "string" ? kept : fresh();
}

function remember() {
  try {
    history.replaceState(state, "");
    localStorage.setItem(store, JSON.stringify(state));
  } catch (error) {}
}

function checkSum(bytes) {
  let sum = -1;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return (~sum >>> 0).toString(16).padStart(8, "0");
}

function reply() {
  const answers = state.picks.map((pick, at) => [...data.questions[at], pick]);
  const whole = (text) => new TextDecoder().decode(new TextEncoder().encode(text));
  const bytes = new TextEncoder().encode(JSON.stringify({
    version: 1,
    person: whole(state.person),
    title: data.title,
    token: state.token,
    columns: data.columns,
    rows: data.rows.map((row) => [row.key, row.mark]),
    answers: answers.filter((answer) => answer[2] !== null),
  }));
  const packed = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const lines = (packed.replace(/=/g, "") + "." + checkSum(bytes)).match(/.{1,60}/g);
  return ["BEGIN QCOE ANSWERS", ...lines, "END QCOE ANSWERS", ""].join("\n");
}

function cell(row, tag, text) {
  const made = row.appendChild(document.createElement(tag));
  made.textContent = text;
  made.dir = "auto";
  return made;
}

function showQuestion(at) {
  const [left, right] = data.questions[at].map((row) => data.rows[row]);
  const total = data.questions.length;
  part("count").textContent = `Which do you prefer? ${at + 1} of ${total}`;
  Object.assign(part("progress"), { max: total, value: at });
  for (const [heading, side, row] of [["first", "left", left], ["second", "right", right]]) {
    part(heading).textContent = row.name || (side === "left" ? "Option A" : "Option B");
    part(side).setAttribute("aria-label", `This one: ${part(heading).textContent}`);
  }
  part("lines").textContent = "";
  const same = [];
  data.labels.forEach((label, line) => {
    const texts = [left.cells[line], right.cells[line]];
    if (texts[0] === texts[1] && texts[0] !== "unknown") return same.push(`${label}: ${texts[0]}`);
    const row = part("lines").insertRow();
    cell(row, "th", label).scope = "row";
    texts.forEach((text) => cell(row, "td", text));
  });
  part("same").textContent = same.length ? `The same in both. ${same.join("; ")}` : "";
}

function show() {
  const page = !state.begun ? "start" : state.picks.length < data.questions.length ? "ask" : "end";
  for (const id of ["start", "ask", "end"]) part(id).hidden = id !== page;
  if (page === "ask") showQuestion(state.picks.length);
  part("person").value = state.person;
  part("reply").value = page === "end" ? reply() : "";
  part("said").textContent = "";
  part({ start: "person", ask: "count", end: "thanks" }[page]).focus({ preventScroll: true });
  scrollTo(0, 0);
  shownAt = performance.now();
  remember();
}

function on(id, action) {
  part(id).addEventListener("click", () => performance.now() - shownAt >= UNSEEN && action());
}

function goBack() {
  state.begun = state.picks.length > 0;
  state.picks.pop();
  show();
}

for (const [id, pick] of [["left", 1], ["right", -1], ["equal", 0], ["skip", null]]) {
  on(id, () => {
    state.picks.push(pick);
    show();
  });
}
on("back", goBack);
on("change", goBack);
on("afresh", () => {
  if (!confirm("These answers will be gone from this page. Have you sent them?")) return;
  state = fresh();
  show();
});
on("save", () => {
  const link = document.createElement("a");
  const name = state.person.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 30) || state.token;
  link.href = URL.createObjectURL(new Blob([reply()], { type: "text/plain" }));
  link.download = `answers-${name}.txt`;
  link.click();
  part("said").textContent = `Look for ${link.download} among your downloads.`;
});
on("copy", () => {
  part("reply").select();
  const copied = document.execCommand("copy");
  part("said").textContent = copied ? "Copied. Paste it into an e-mail." : "Copy all the text below.";
});
part("person").addEventListener("input", () => {
  state.person = part("person").value.trim();
  remember();
});
part("start").addEventListener("submit", (event) => {
  event.preventDefault();
  state.begun = true;
  show();
});
document.addEventListener("keydown", (event) => {
  const keys = { arrowleft: "left", arrowright: "right", e: "equal", "=": "equal", s: "skip", b: "back" };
  const id = keys[(event.key || "").toLowerCase()];
  if (!id || part("ask").hidden || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  if (!event.repeat) part(id).click();
});

let state = recall();
part("unscripted").hidden = true;
show();
