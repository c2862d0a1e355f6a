// SPDX-License-Identifier: MIT
// Draws the run that html.c wrote into #data.  Its strings only ever become text nodes.
"use strict";

const VERDICTS = ["passed", "failed", "not played"];
const HARMFUL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const byId = id => document.getElementById(id);
const files = readFiles();
let file = null;
let position = 0;

function readFiles() {
	const files = [];

	for (const line of byId("data").textContent.split("\n").filter(Boolean)) {
		const record = JSON.parse(line);

		// A file comes once for each release.  All but the last passed, and get no verdict.
		if ("file" in record)
			files.push({ name: record.file, steps: [], verdict: { status: 0 } });
		else if (record.android)
			files.at(-1).name += ` on Android ${record.android}`;
		else if (record.step)
			files.at(-1).steps.push(record.step);
		else
			files.at(-1).verdict = record.verdict;
	}
	return files;
}

function visible(text) {
	return text.replace(HARMFUL, c => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0"));
}

// "tag.class.class", then children: nodes, strings, lists of them, or nothing.
function make(selector, ...children) {
	const [tag, ...classes] = selector.split(".");
	const node = document.createElement(tag);

	node.classList.add(...classes);
	for (const child of children.flat(Infinity).filter(Boolean))
		node.append(typeof child === "string" ? visible(child) : child);
	return node;
}

function styled(node, variables) {
	for (const [name, value] of Object.entries(variables))
		node.style.setProperty("--" + name, value);
	return node;
}

function heading(title, hint) {
	return make("h2", title, hint && make("small", " " + hint));
}

function simpleName(component) {
	return component.split(/[.$/]/).pop();
}

function drawActivity(activity, gone) {
	const state = gone ? "gone" : activity.state.toLowerCase();
	const node = make("li.activity." + state,
		make("span", make("b", simpleName(activity.activity)), " ",
			make("small", "#" + activity.instance)),
		make("small", state, !gone && activity.finishing && ", finishing"));

	node.title = visible(activity.activity);
	return node;
}

function describeTask(task) {
	return [
		task.home ? "home" : task.affinity ?? "no affinity",
		{ pinned: "pinned", top: "top half", bottom: "bottom half" }[task.mode],
		task.display && `display ${task.display}`,
	].filter(Boolean).join(", ");
}

function drawRights(step) {
	const lines = [
		...step.pending.map(p => `pending intent ${p.name}` + (p.creator ?
			` of ${p.creator}: ${p.intent}` : p.id ? ": cancelled" : ": null")),
		...step.notifications.map(n => `notification ${n.name} of ${n.package}: ${n.title}`),
		...step.grants.map(g => `grant to ${g.package}: ${g.modes} ${g.uri}`),
	];

	return lines.length > 0 && [heading("Rights"), lines.map(line => make("pre.box", line))];
}

// The activities that this step removed are shown once more, struck out.
function drawTasks(step, before) {
	const alive = new Set(step.tasks.flatMap(task => task.activities.map(a => a.instance)));
	const earlier = new Map((before ? before.tasks : []).map(task => [task.id, task]));
	const ids = new Set(step.tasks.map(task => task.id));
	const ended = [...earlier.values()].filter(task => !ids.has(task.id));

	return [...step.tasks, ...ended].map(task => {
		const nodes = ids.has(task.id) ? task.activities.map(a => drawActivity(a)) : [];

		earlier.get(task.id)?.activities.forEach((activity, index) => {
			if (!alive.has(activity.instance))
				nodes.splice(index, 0, drawActivity(activity, true));
		});
		return make("div.task",
			make("h3", `Task ${task.id} `, make("small", !ids.has(task.id) ? "removed" :
				describeTask(task))),
			make("ol", nodes.reverse()));
	});
}

// With two processes or more, the manager stands second, so that few arrows cross a lane.
function findLanes(step) {
	const lanes = [...new Map(step.sequence.map(entry => [entry.pid, entry.process]))]
		.sort((a, b) => a[0] - b[0]);

	lanes.splice(lanes.length > 1 ? 1 : 0, 0, [step.manager, "activity manager"]);
	return lanes;
}

function drawMessage(entry, manager, process) {
	const rightward = entry.to_manager === (process < manager);
	const node = make("details.message",
		make("summary",
			entry.items.length ? entry.items.map(item => make("span.item", item)) :
				entry.message,
			entry.activity && [" ", make("b", simpleName(entry.activity))]),
		make("pre", `${entry.message}, ${entry.bytes} bytes, at ${entry.us / 1000} ms\n`,
			entry.payload));

	node.classList.add(rightward ? "rightward" : "leftward");
	node.classList.toggle("from-manager", !entry.to_manager);
	node.classList.toggle("one-way", entry.one_way);
	return styled(node, { first: Math.min(manager, process), span: Math.abs(manager - process) });
}

function callbackText(call) {
	if (call.fragment)
		return `${call.fragment}.${call.callback}`;
	if ("request" in call)
		return `${call.callback}(${call.request},${call.result})`;
	return call.saved ? call.callback + "(saved state)" : call.callback;
}

function drawSequence(step) {
	const lanes = findLanes(step);
	const laneOf = pid => lanes.findIndex(lane => lane[0] === pid);
	const rows = lanes.map((lane, first) => styled(make("div.lifeline"), { first }));
	let last = null, box = null;

	if (!step.sequence.length)
		return make("p.none", "Nothing passed between the manager and a process.");
	for (const entry of step.sequence) {
		if (entry.message) {
			rows.push(drawMessage(entry, laneOf(step.manager), laneOf(entry.pid)));
		} else if (last?.callback && last.instance === entry.instance &&
			   last.pid === entry.pid) {
			box.append(", " + callbackText(entry));
		} else {
			box = make("div", make("b", simpleName(entry.activity)), " ",
				callbackText(entry));
			rows.push(styled(make("div.callbacks", box), { first: laneOf(entry.pid) }));
		}
		last = entry;
	}
	return styled(make("div.diagram",
		make("div.lanes", lanes.map(([pid, name]) =>
			make("div", make("b", name), make("small", "pid " + pid)))),
		make("div.rows", rows)), { lanes: lanes.length });
}

function drawEvents(events) {
	return events.length > 0 && make("details.events",
		make("summary", `Event log (${events.length})`),
		make("pre.box", events.map(e => `${e.pid} ${e.tag}: [${e.values.join()}]\n`)));
}

function drawPicture(step) {
	const picture = make("img.screen");

	picture.src = "data:image/png;base64," + step.picture;
	picture.alt = "The screen after this step";
	return [heading("Screen", "after this step"), picture];
}

function drawStep(step, before) {
	return [
		step.why.length > 0 && make("div.why", step.why.map(why => make("p", why))),
		step.output && make("pre.box", step.output),
		make("div.columns",
			make("section", step.picture && drawPicture(step),
				heading("Tasks", "front first, top first"),
				drawTasks(step, before), drawRights(step),
				step.held.length > 0 && heading("Expectations"),
				step.held.map(text => make("pre.held", "\u2713 " + text))),
			make("section",
				heading("Transactions", "dashed: one-way; open one for its payload"),
				drawSequence(step), drawEvents(step.events))),
	];
}

function commandOf(step) {
	return step.command ?? "(the start)";
}

function showStep(index) {
	const last = file.steps.length - 1;
	const buttons = byId("steps").querySelectorAll("button");

	buttons[position]?.removeAttribute("aria-current");
	position = Math.max(0, Math.min(index, last));
	buttons[position]?.setAttribute("aria-current", "step");
	buttons[position]?.scrollIntoView({ block: "nearest" });

	const step = file.steps[position];

	byId("step").replaceChildren(make("div",
		step?.comment && make("p.comment", step.comment),
		make("h1", step ? commandOf(step) : "No step was played."),
		position >= last && file.verdict.message && make("pre.box.bad", file.verdict.message),
		step && drawStep(step, file.steps[position - 1])));
	byId("step").scrollTop = 0;
	byId("position").textContent = `${step ? position + 1 : 0} of ${last + 1}`;
	byId("previous").disabled = position <= 0;
	byId("next").disabled = position >= last;
	history.replaceState(null, "", `#${files.indexOf(file) + 1}.${position + 1}`);
}

function drawStepButton(step, index) {
	const words = commandOf(step).split(" ").map((word, i) => [i && " ", make("span.word", word)]);
	const button = make(step.failure ? "button.bad" : "button", make("small", `${step.line}`),
		make("span.command", step.failure && "\u2717 ", words));

	button.onclick = () => showStep(index);
	return make("li", button);
}

// A file opens at its failure, or else at the first step in which something happens.
function showFile(index, step) {
	file = files[Math.max(0, Math.min(index, files.length - 1))];
	document.title = visible(file.name) + " - baton";
	byId("files").selectedIndex = files.indexOf(file);
	byId("verdict").textContent = VERDICTS[file.verdict.status];
	byId("verdict").className = file.verdict.status ? "bad" : "good";
	byId("steps").replaceChildren(...make("ol", file.steps.map(drawStepButton)).children);
	showStep(step ?? (file.verdict.status ? Infinity :
		file.steps.findIndex(s => s.sequence.length)));
}

function followAddress() {
	const match = /^#(\d+)\.(\d+)$/.exec(location.hash);

	if (match)
		showFile(match[1] - 1, match[2] - 1);
	else
		showFile(files.findIndex(f => f.verdict.status));
}

function setDark(dark) {
	document.documentElement.dataset.theme = dark ? "dark" : "light";
}

function switchTheme() {
	setDark(document.documentElement.dataset.theme !== "dark");
}

const KEYS = new Map([
	["ArrowLeft", () => showStep(position - 1)],
	["ArrowRight", () => showStep(position + 1)],
	["k", () => showStep(position - 1)],
	["j", () => showStep(position + 1)],
	["Home", () => showStep(0)],
	["End", () => showStep(Infinity)],
	["[", () => showFile(files.indexOf(file) - 1)],
	["]", () => showFile(files.indexOf(file) + 1)],
	["t", switchTheme],
]);

function onKey(event) {
	// Some keyboards make a bracket with AltGr, which counts as Ctrl and Alt together.
	if (event.metaKey || event.ctrlKey !== event.altKey || !KEYS.has(event.key))
		return;
	event.preventDefault();
	KEYS.get(event.key)();
}

function start() {
	const darkness = matchMedia("(prefers-color-scheme: dark)");

	setDark(darkness.matches);
	darkness.onchange = () => setDark(darkness.matches);
	for (const each of files)
		byId("files").append(make("option", each.verdict.status > 0 && "\u2717 ", each.name));
	byId("files").onchange = event => showFile(event.target.selectedIndex);
	byId("previous").onclick = KEYS.get("ArrowLeft");
	byId("next").onclick = KEYS.get("ArrowRight");
	byId("theme").onclick = switchTheme;
	addEventListener("keydown", onKey);
	addEventListener("hashchange", followAddress);
	followAddress();
}

start();
