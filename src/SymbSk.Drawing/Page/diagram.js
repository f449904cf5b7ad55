
// One function as SVG. A large diagram shows the current path, and each branch off it is folded until it is clicked.
const MAX_WHOLE = 30;
const MAX_COUNTED = 999;
const ROW = 50;

function svgElement(parent, tag, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  return parent ? parent.appendChild(element) : element;
}

/** The shapes in sight, by key. A sink or a folded branch of a large diagram stands next to its parent, to keep arcs short. */
function shapesOf(root, isOpen, isWhole) {
  const shapes = new Map([[keyOf(root), { place: root, parents: [], arcs: [] }]]);
  for (const shape of shapes.values()) {
    for (const value of isOpen(shape.place) ? [true, false] : []) {
      const place = branch(shape.place, value);
      const key = isWhole || isOpen(place) ? keyOf(place) : `${keyOf(shape.place)} ${value}`;
      if (!shapes.has(key)) shapes.set(key, { place, parents: [], arcs: [] });
      shapes.get(key).parents.push(shape);
      shape.arcs.push([shapes.get(key), value]);
    }
  }
  for (const shape of shapes.values()) {
    const { place } = shape;
    shape.kind = isSink(place) ? wordFor(verdictAt(place)) : !isOpen(place) ? 'folded'
        : variableAt(place) < data.inputs.length ? 'input' : 'shared';
    shape.label = isSink(place) ? shape.kind : isOpen(place) ? variableNames[variableAt(place)] : `+ ${sizeText(place, MAX_COUNTED)}`;
    shape.width = 20 + 7.5 * shape.label.length;
  }
  return [...shapes.values()];
}

/** One row per variable. Within a row, shapes follow the mean position of their parents. */
function layOut(shapes, isWhole) {
  const levels = [...new Set(shapes.filter(shape => shape.arcs.length).map(shape => levelAt(shape.place)))].sort((a, b) => a - b);
  const rows = [...levels, Infinity].map(() => []);
  const rowOf = shape => (shape.arcs.length ? levels.indexOf(levelAt(shape.place))
    : isWhole ? levels.length : rowOf(shape.parents[0]) + 1);
  shapes.forEach(shape => rows[rowOf(shape)].push(shape));
  const width = Math.max(220, ...rows.map(row => row.reduce((sum, shape) => sum + shape.width + 18, 0)));
  const pull = shape => shape.parents.reduce((sum, parent) => sum + parent.x, 0) / (shape.parents.length || 1);
  rows.forEach((row, index) => {
    const gap = (width - row.reduce((sum, shape) => sum + shape.width, 0)) / (row.length + 1);
    let left = gap;
    for (const shape of row.sort((a, b) => pull(a) - pull(b) || b.arcs.length - a.arcs.length)) {
      Object.assign(shape, { x: 30 + left + shape.width / 2, y: 14 + ROW * index });
      left += shape.width + gap;
    }
  });
  return { width: width + 60, height: ROW * (rows.length - 1) + 30 };
}

/** How far an arc that passes rows bows to the side: outwards if that is free, and else so that it hides behind no shape. */
function bendOf(from, to, value, shapes, middle) {
  const outwards = Math.min(110, (to.y - from.y - ROW) * 0.7) * (Math.sign(from.x + to.x - 2 * middle) || (value ? -1 : 1));
  const passed = shapes.filter(shape => from.y < shape.y && shape.y < to.y);
  const hits = bend => passed.filter(({ x, y, width }) => [y - 10, y + 10].some(height => {
    const t = (height - from.y - 12) / (to.y - from.y - 24);
    return Math.abs(from.x + t * (to.x - from.x) + 2 * t * (1 - t) * bend - x) < width / 2 + 2;
  })).length;
  return [1, -1, 2, -2, 0, 3, -3].map(factor => factor * outwards)
    .filter(bend => Math.abs(bend) < 170).sort((a, b) => hits(a) - hits(b))[0];
}

/** Gives a shape what a button has by itself: a name, a place in the order of Tab, and Enter and Space. */
function makeButton(element, label, action) {
  Object.entries({ role: 'button', tabindex: 0, 'aria-label': label }).forEach(([name, value]) => element.setAttribute(name, value));
  element.onclick = action;
  element.onkeydown = event => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    action();
  };
}

function drawArc(svg, from, to, value, isTaken, bend) {
  const d = `M${from.x} ${from.y + 12}Q${(from.x + to.x) / 2 + bend} ${(from.y + to.y) / 2} ${to.x} ${to.y - 12}`;
  svgElement(svg, 'path', { d, class: `${value ? 'high' : 'low'} ${isTaken ? 'active' : ''}` });
}

/** What a click on a shape does, in words, or nothing for a sink. */
function actionOf({ kind, label, place }) {
  return kind === 'input' ? `${label} is ${+values[variableAt(place)]}: flip it`
    : kind === 'shared' ? `Open the function ${label}`
    : kind === 'folded' ? `Unfold ${label.slice(2)}`
    : null;
}

/** Draws a function with its current path lit. `opened` has the keys of the unfolded branches, and `onClick` gets a shape. */
function drawDiagram({ name, root, opened }, onClick) {
  const path = new Set(pathFrom(root).map(keyOf));
  const isWhole = decisionsBelow(root, MAX_WHOLE).size <= MAX_WHOLE;
  const shapes = shapesOf(root, place => !isSink(place) && (isWhole || path.has(keyOf(place)) || opened.has(keyOf(place))), isWhole);
  const size = layOut(shapes, isWhole);
  const svg = svgElement(null, 'svg', { ...size, role: 'group', 'aria-label': `The diagram of ${name}` });
  const lit = new Set([shapes[0]]);
  for (const from of shapes) {
    for (const [to, value] of from.arcs) {
      const isTaken = path.has(keyOf(from.place)) && values[variableAt(from.place)] === value;
      if (isTaken) lit.add(to);
      drawArc(svg, from, to, value, isTaken, bendOf(from, to, value, shapes, size.width / 2));
    }
  }
  for (const shape of shapes) {
    const { x, y, width, label, kind } = shape;
    const group = svgElement(svg, 'g', { class: `${kind} ${lit.has(shape) ? 'active' : ''}` });
    svgElement(group, 'rect', { x: x - width / 2, y: y - 12, width, height: 24, rx: shape.arcs.length ? 12 : 3 });
    svgElement(group, 'text', { x, y }).textContent = label;
    if (actionOf(shape)) makeButton(keyed(group, `${name}\n${keyOf(shape.place)}`), actionOf(shape), () => onClick(shape));
  }
  return svg;
}
