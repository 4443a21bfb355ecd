// Draws the link graph, follows it live, and replays it by the vault's sequence numbers.
import { fetchOk, latest, localTime } from "./console.js";

const byId = (id) => document.getElementById(id);
const [slider, find, depth, play, named, size] = ["time", "find", "depth", "play", "named", "size"].map(byId);
const { vault, skill: centre } = byId("graph").dataset;
const MAX_FILES = 80;
const MAX_LABELS = 90;
const DENSE = 80;

const svg = d3.select("#graph");
svg.append("marker").attr("id", "arrow").attr("viewBox", "0 -4 8 8").attr("refX", 8).attr("orient", "auto")
  .attr("markerUnits", "userSpaceOnUse").attr("markerWidth", 7).attr("markerHeight", 7)
  .append("path").attr("d", "M0,-4L8,0L0,4");
const scene = svg.append("g");
const edgeLayer = scene.append("g");
const nodeLayer = scene.append("g");

const placed = new Map();
const unfolded = new Set();
let snapshot = null;
let nodes = [];
let edges = [];
let steered = false;

const zoom = d3.zoom().scaleExtent([0.1, 6]).on("zoom", (event) => {
  steered ||= event.sourceEvent != null;
  scene.attr("transform", event.transform);
  arrangeLabels();
});
svg.call(zoom).on("dblclick.zoom", null);

// The pull to the centre is weaker along the longer side, so the graph takes the shape of its frame.
const frame = svg.node().getBoundingClientRect();
const aspect = Math.sqrt(frame.width / frame.height) || 1;
const forces = d3.forceSimulation().stop()
  .force("link", d3.forceLink().id((node) => node.id).distance((edge) => (edge.origin === "parent" ? 60 : 130)))
  .force("charge", d3.forceManyBody().strength((node) => (node.type !== "skill" ? -120 : node.linked ? -700 : -480)))
  .force("collide", d3.forceCollide((node) => node.radius + (node.type === "skill" ? 24 : 8)))
  .force("x", d3.forceX().strength(0.12 / aspect))
  .force("y", d3.forceY().strength(0.12 * aspect));

/** Files fold into their skill, and the links between two visible nodes into one line. */
function fold() {
  const files = d3.group(snapshot.nodes.filter((node) => node.type === "resource"), (node) => node.skillId);
  const visible = [...snapshot.nodes.filter((node) => node.type === "skill"), ...[...unfolded].flatMap((id) => files.get(id)?.slice(0, MAX_FILES) ?? [])];
  const shown = new Set(visible.map((node) => node.id));
  const standIn = new Map(snapshot.nodes.map((node) => [node.id, shown.has(node.id) ? node.id : node.skillId]));
  const lines = new Map();
  const join = (source, target, origin, place) => {
    const key = `${source} ${target} ${origin}`;
    if (source !== target) lines.set(key, { key, source, target, origin, place: lines.get(key)?.place ?? place, count: (lines.get(key)?.count ?? 0) + 1 });
  };
  snapshot.edges.forEach((edge) => join(standIn.get(edge.source), standIn.get(edge.target), edge.origin, edge.line && `${edge.file}:${edge.line}`));
  visible.forEach((node) => join(node.skillId, node.id, "parent"));
  edges = [...lines.values()];
  const inbound = d3.rollup(edges, (group) => group.length, (edge) => edge.target);
  const linked = new Set(edges.flatMap((edge) => [edge.source, edge.target]));
  const mostUses = Math.max(1, ...Object.values(snapshot.uses));
  nodes = visible.map((node) => {
    const parent = placed.get(node.skillId);
    const kept = placed.get(node.id) ?? (parent ? { x: parent.x + Math.random(), y: parent.y + Math.random() } : {});
    placed.set(node.id, kept);
    const radius = node.type !== "skill" ? 5
      : size.value === "use" ? 8 + 22 * Math.sqrt((snapshot.uses[node.id] ?? 0) / mostUses)
      : Math.min(22, 10 + 2 * Math.sqrt(inbound.get(node.id) ?? 0));
    const caption = (node.label.length > 36 ? `${node.label.slice(0, 35)}…` : node.label) + (size.value === "use" && node.type === "skill" ? ` · ${plural(snapshot.uses[node.id] ?? 0, "use")}` : "");
    return Object.assign(kept, node, { radius, caption, linked: linked.has(node.id), files: node.type === "skill" ? (files.get(node.id)?.length ?? 0) : 0 });
  });
}

const pageOf = (node) =>
  `/vault/skills/${node.skillId}` + (node.type === "skill" ? "" : `/resources/${node.label.split("/").map(encodeURIComponent).join("/")}`);

function toggle(node) {
  if (!node.files) return location.assign(pageOf(node));
  if (!unfolded.delete(node.id)) unfolded.add(node.id);
  draw();
}

function enterNode(enter) {
  const group = enter.append("g")
    .on("mouseenter focusin", (event, node) => emphasise(node))
    .on("mouseleave focusout", () => emphasise(null))
    .call(d3.drag().on("drag", (event, node) => {
      Object.assign(node, { x: event.x, y: event.y });
      position();
    }));
  group.append("circle").attr("role", "button")
    .on("click", (event, node) => toggle(node))
    .on("keydown", (event, node) => (event.key === "Enter" || event.key === " ") && (event.preventDefault(), toggle(node)));
  group.append("text").attr("class", "count").attr("dy", "0.35em");
  group.append("a").append("text").attr("class", "name");
  return group;
}

function draw() {
  const before = nodes.map((node) => node.id).join() + edges.map((edge) => edge.key).join();
  const settled = nodes.length > 0;
  fold();
  forces.nodes(nodes).force("link").links(edges);
  if (before !== nodes.map((node) => node.id).join() + edges.map((edge) => edge.key).join()) {
    forces.alpha(settled ? 0.4 : 1).tick(settled ? 120 : 300);
  }
  edgeLayer.selectAll("path").data(edges, (edge) => edge.key).join("path")
    .attr("class", (edge) => `edge ${edge.origin}`)
    .attr("stroke-width", (edge) => Math.min(3.5, 0.9 + Math.log2(edge.count) / 2))
    .attr("marker-end", (edge) => (edge.origin === "parent" ? null : "url(#arrow)"))
    .selectAll("title").data((edge) => (edge.place ? [edge] : [])).join("title")
    .text((edge) => `${edge.source.label} names ${edge.target.label} at ${edge.place}`);
  // Among many, named references stay faint until one of their ends is pointed at.
  svg.classed("dense", edges.length > DENSE);
  const groups = nodeLayer.selectAll("g").data(nodes, (node) => node.id).join(enterNode)
    .attr("class", (node) => `node ${node.type}`).classed("centre", (node) => node.id === centre).classed("open", (node) => unfolded.has(node.id));
  groups.select("circle").attr("r", (node) => node.radius).attr("tabindex", (node) => (node.files ? 0 : null))
    .attr("aria-label", (node) => `Files of ${node.label}`).attr("aria-expanded", (node) => unfolded.has(node.id));
  groups.select(".count").text((node) => node.files || "");
  groups.select("a").attr("href", pageOf).select("text").text((node) => node.caption);
  position();
  emphasise(null);
  if (!steered) fit();
}

function position() {
  nodeLayer.selectAll("g").attr("transform", (node) => `translate(${node.x},${node.y})`);
  edgeLayer.selectAll("path").attr("d", ({ source, target, origin }) => {
    const length = Math.hypot(target.x - source.x, target.y - source.y) || 1;
    const share = 1 - (target.radius + 2) / length;
    const end = [source.x + (target.x - source.x) * share, source.y + (target.y - source.y) * share];
    // An arc keeps the two directions, and a manual link beside a mention, apart.
    const bend = length * (origin === "manual" ? 1 : 2.5);
    return origin === "parent" ? `M${source.x},${source.y}L${end}` : `M${source.x},${source.y}A${bend},${bend} 0 0 1 ${end}`;
  });
  arrangeLabels();
}

/** Labels keep their size on the screen; where two would overlap, the better-linked node wins. */
function arrangeLabels() {
  const { k } = d3.zoomTransform(svg.node());
  const boxes = [];
  for (const node of d3.sort(nodes, (node) => -node.radius)) {
    const box = { x: node.x * k, y: (node.y + node.radius) * k, half: node.caption.length * 3.4 };
    node.crowded = boxes.length >= MAX_LABELS * Math.max(1, k * k) || boxes.some((other) => Math.abs(other.y - box.y) < 13 && Math.abs(other.x - box.x) < other.half + box.half);
    if (!node.crowded) boxes.push(box);
  }
  nodeLayer.selectAll("g").classed("crowded", (node) => node.crowded).select(".name")
    .attr("font-size", 12 / k).attr("stroke-width", 3 / k).attr("y", (node) => node.radius + 12 / k);
}

/** Dims all but a node's neighbours, or with no node all but the matches of the search. */
function emphasise(focus) {
  const wanted = find.value.trim().toLowerCase();
  const near = new Set(focus ? [focus, ...edges.filter((edge) => edge.source === focus || edge.target === focus).flatMap((edge) => [edge.source, edge.target])] : []);
  const lit = (node) => (focus ? near.has(node) : node.label.toLowerCase().includes(wanted));
  const active = focus !== null || wanted !== "";
  nodeLayer.selectAll("g").classed("dim", (node) => !lit(node)).classed("lit", (node) => active && lit(node));
  edgeLayer.selectAll("path").classed("dim", (edge) => (focus ? edge.source !== focus && edge.target !== focus : active))
    .classed("lit", (edge) => edge.source === focus || edge.target === focus);
}

function fit(subjects = nodes) {
  if (subjects.length === 0) return;
  const { width, height } = svg.node().getBoundingClientRect();
  const [left, right] = d3.extent(subjects, (node) => node.x);
  const [top, bottom] = d3.extent(subjects, (node) => node.y);
  const k = Math.min(1.4, (width - Math.min(220, width / 4)) / (right - left + 1), (height - 70) / (bottom - top + 1));
  svg.call(zoom.transform, d3.zoomIdentity.translate(width / 2, height / 2 - 6).scale(k).translate(-(left + right) / 2, -(top + bottom) / 2));
}

const isLive = () => slider.value === slider.max;
const plural = (count, noun) => `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;

let ended = false;
function stop(status) {
  ended = status === 401 || status === 404;
  byId("moment").textContent = "Not live";
  byId("status").textContent =
    status === 401 ? "You are signed out, so this graph no longer changes."
    : status === 404 ? "You can no longer read this, so its graph no longer changes."
    : "The graph could not be loaded. It is tried again when the server answers.";
}

function show(answer) {
  if (!answer || answer.refused) return stop(answer?.refused);
  const live = isLive();
  snapshot = answer;
  slider.max = answer.latest;
  if (live) slider.value = answer.latest;
  const address = new URL(location);
  if (live) address.searchParams.delete("at");
  else address.searchParams.set("at", slider.value);
  if (address.href !== location.href) history.replaceState(null, "", address);
  const { source } = answer;
  const commit = source && `${source.commit.slice(0, 8)}, ${localTime(source.authoredAt, "medium")} · ${source.subject} · ${source.author}`;
  byId("moment").textContent = live ? "Live" : (commit ?? localTime(answer.time, "medium"));
  slider.setAttribute("aria-valuetext", byId("moment").textContent);
  const names = answer.edges.filter((edge) => edge.origin === "named").length;
  const skills = answer.nodes.filter((node) => node.type === "skill").length;
  byId("status").textContent =
    skills === 0 ? (live ? "No skills yet. Create or import some, and they appear here." : "No skills at this point. Move the slider on.")
    : skills < answer.totalSkills ? `Showing the ${skills} ${centre ? "nearest" : "most linked"} of ${plural(answer.totalSkills, "skill")}. Open a skill's own graph for the rest.`
    : `${plural(skills, "skill")}, ${plural(answer.edges.length - names, "link")}${names ? `, ${plural(names, "named reference")}` : ""}`;
  draw();
}

const request = () =>
  fetchOk(`/graph/data?${new URLSearchParams({ vault, skill: centre, named: named.checked, size: size.value, depth: depth?.value ?? "", sequence: isLive() ? "" : slider.value })}`)
    .then((answer) => answer.json(), (error) => ({ refused: error.status ?? 503 }));
const load = latest(request, show, 40);

let playing = false;
async function replay() {
  playing = !playing;
  play.textContent = playing ? "Pause" : "Replay";
  if (playing && isLive()) slider.value = 1;
  while (playing) {
    await load();
    if (isLive()) return replay();
    await new Promise((resolve) => setTimeout(resolve, 150));
    slider.value = Number(slider.value) + Math.ceil(slider.max / 60);
  }
}

// However many commands arrive, the graph is fetched at most twice a second.
let stale = false;
(function listen() {
  const feed = new EventSource(`/graph/feed?${new URLSearchParams({ vault })}`);
  feed.onopen = feed.onmessage = () => (stale = true);
  // A browser reconnects after a broken connection, but gives up after an answer such as 503.
  feed.onerror = () => {
    stale = true;
    if (feed.readyState === EventSource.CLOSED) setTimeout(() => ended || listen(), 2000);
  };
})();
(async function follow() {
  if (stale && isLive() && !document.hidden) {
    stale = false;
    await load();
  }
  setTimeout(follow, 500);
})();

// While it is dragged, the graph follows as fast as it can be fetched.
let dragged = null;
slider.addEventListener("input", async () => {
  const loading = dragged !== null;
  dragged = true;
  if (loading) return;
  while (dragged) {
    dragged = false;
    await load();
  }
  dragged = null;
});
depth?.addEventListener("change", load);
named.addEventListener("change", load);
size.addEventListener("change", load);
play.addEventListener("click", replay);
find.addEventListener("input", () => emphasise(null));
find.addEventListener("keydown", (event) => event.key === "Enter" && fit(nodeLayer.selectAll("g.lit").data()));
byId("fit").addEventListener("click", () => ((steered = false), fit()));
byId("zoom-in").addEventListener("click", () => ((steered = true), svg.call(zoom.scaleBy, 1.4)));
byId("zoom-out").addEventListener("click", () => ((steered = true), svg.call(zoom.scaleBy, 1 / 1.4)));
const moment = Number(new URLSearchParams(location.search).get("at"));
if (moment >= 1) Object.assign(slider, { max: moment + 1, value: moment });
load();
