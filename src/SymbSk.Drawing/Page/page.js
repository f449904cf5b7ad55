const MAX_DRAWN = 120;
const MAX_LISTED = 400;
const data = JSON.parse(document.getElementById('data').textContent);
const values = data.inputs.map(() => false);
const byId = id => document.getElementById(id);
let selected = null;

function make(tag, text, onClick) {
  const element = document.createElement(tag);
  element.textContent = text;
  element.onclick = onClick;
  return element;
}

/** Evaluates gates, and returns the value of any signal. */
function simulate(gates, inputs) {
  const nodes = new Uint8Array(gates.length / 2);
  const value = signal => (nodes[signal >> 1] ^ (signal & 1)) === 1;
  for (let node = 1; node < nodes.length; node++) {
    const [left, right] = [gates[2 * node], gates[2 * node + 1]];
    nodes[node] = left < 0 ? inputs[right] : value(left) && value(right);
  }
  return value;
}

function nodeOf(id) {
  const [input, level, low, high] = data.nodes[id - 2];
  return { input, level, low, high };
}

function pathFrom(root) {
  const path = [root];
  while (path.at(-1) > 1) {
    const node = nodeOf(path.at(-1));
    path.push(values[node.input] ? node.high : node.low);
  }
  return path;
}

/** True or false for each output, or null where a partial forest leaves it open. */
function replies() {
  const value = simulate(data.gates, values);
  return data.functions.map((signal, output) =>
    value(signal) || (!data.nodes || pathFrom(data.whereFalse[output]).at(-1) === 1 ? false : null));
}

function reachable(outputs) {
  const seen = new Set(outputs.map(output => data.whereTrue[output]));
  for (const id of seen) {
    if (id > 1 && seen.size <= MAX_DRAWN) seen.add(nodeOf(id).low).add(nodeOf(id).high);
  }
  return seen;
}

function svgElement(parent, tag, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  return parent.appendChild(element);
}

/** One row per variable. Within a row, nodes follow the mean position of their parents. */
function layOut(outputs, ids) {
  const shapes = new Map([...ids].map(id => [id, id < 2
    ? { label: `${id}`, level: Infinity, arcs: [] }
    : { label: data.inputs[nodeOf(id).input], level: nodeOf(id).level, arcs: [[nodeOf(id).low, false], [nodeOf(id).high, true]] }]));
  outputs.forEach(output => shapes.set(-1 - output, { label: data.outputs[output], level: -1, arcs: [[data.whereTrue[output], true]] }));
  shapes.forEach(shape => Object.assign(shape, { width: 22 + 8 * shape.label.length, parents: [] }));
  const levels = [...new Set([...shapes.values()].map(shape => shape.level))].sort((a, b) => a - b);
  const rows = levels.map(level => [...shapes.values()].filter(shape => shape.level === level));
  const width = Math.max(360, ...rows.map(row => row.reduce((sum, shape) => sum + shape.width + 16, 0)));
  const pull = shape => shape.parents.reduce((sum, x) => sum + x, 0) / (shape.parents.length || 1);
  rows.forEach((row, index) => {
    const gap = (width - row.reduce((sum, shape) => sum + shape.width, 0)) / (row.length + 1);
    let left = gap;
    for (const shape of row.sort((a, b) => pull(a) - pull(b))) {
      Object.assign(shape, { x: left + shape.width / 2, y: 18 + 62 * index });
      shape.arcs.forEach(([target]) => shapes.get(target)?.parents.push(shape.x));
      left += shape.width + gap;
    }
  });
  return { shapes, width, height: 62 * rows.length };
}

function draw(outputs, ids) {
  const { shapes, width, height } = layOut(outputs, ids);
  const active = new Set(outputs.flatMap(output => [-1 - output, ...pathFrom(data.whereTrue[output])]));
  const svg = svgElement(byId('picture'), 'svg', { width: width + 40, height });
  for (const [id, from] of shapes) {
    for (const [target, value] of from.arcs.filter(([target]) => shapes.has(target))) {
      const to = shapes.get(target);
      const isTaken = active.has(id) && (id < 0 || values[nodeOf(id).input] === value);
      const bend = to.y - from.y > 70 ? (value ? 36 : -36) : 0;
      const d = `M${from.x} ${from.y + 13}Q${(from.x + to.x) / 2 + bend} ${(from.y + to.y) / 2} ${to.x} ${to.y - 13}`;
      svgElement(svg, 'path', { d, class: `${value ? 'high' : 'low'} ${isTaken ? 'active' : ''}` });
    }
  }
  for (const [id, { x, y, width, label }] of shapes) {
    const group = svgElement(svg, 'g', { class: id < 0 ? 'root' : active.has(id) ? 'active' : '' });
    svgElement(group, 'rect', { x: x - width / 2, y: y - 13, width, height: 26, rx: id > 1 ? 13 : 3 });
    svgElement(group, 'text', { x, y }).textContent = label;
  }
}

function showPicture() {
  const all = data.outputs.map((_, output) => output);
  byId('picture').replaceChildren();
  if (!data.nodes || all.length === 0) {
    byId('shown').textContent = 'No picture';
    byId('hint').textContent = all.length ? 'The decision diagrams are too large to build. The replies come from the circuit.' : 'The winner has no move to make.';
    return;
  }
  const fits = all.length <= 24 && reachable(all).size <= MAX_DRAWN;
  const outputs = selected === null && fits ? all : [selected ?? 0];
  const isSmall = reachable(outputs).size <= MAX_DRAWN;
  byId('shown').textContent = outputs.length > 1 ? 'The forest' : `The function of ${data.outputs[outputs[0]]}`;
  byId('hint').textContent = `Solid arcs are taken at 1, dashed ones at 0. ${isSmall ? 'The current paths are lit.' : 'It is large, so only the current path is drawn.'}`;
  draw(outputs, isSmall ? reachable(outputs) : new Set(pathFrom(data.whereTrue[outputs[0]])));
}

function showChips(id, names, shown, onClick) {
  const matches = names.map((name, index) => [name, index]).filter(([name]) => name.includes(byId('filter').value));
  byId(id).replaceChildren(...matches.slice(0, MAX_LISTED).map(([name, index]) => {
    const chip = make('button', `${name}=${shown[index] === null ? '?' : +shown[index]}`, () => { onClick(index); show(); });
    chip.classList.toggle('one', shown[index] === true);
    return chip;
  }), matches.length > MAX_LISTED ? `and ${matches.length - MAX_LISTED} more` : '');
}

function show() {
  showChips('inputs', data.inputs, values, index => { values[index] = !values[index]; });
  showChips('outputs', data.outputs, replies(), index => { selected = selected === index ? null : index; });
  showPicture();
}

byId('title').textContent = data.answer === 'unknown' ? 'A strategy' : `The formula is ${data.answer}`;
byId('summary').textContent = `The winner has ${data.outputs.length} functions of ${data.inputs.length} inputs, made of ${data.gates.filter((left, at) => at % 2 === 0 && left > 0).length} gates.`;
byId('filter').hidden = data.inputs.length + data.outputs.length < 60;
byId('filter').oninput = show;
show();
