// The forest as data. A place in a diagram is a pair of edges, for where the function is true and where it is false.
const data = JSON.parse(document.getElementById('data').textContent);
const variableNames = [...data.inputs, ...data.shared];

/** The inputs as the reader has set them, and then the shared functions. */
const values = variableNames.map(() => false);
data.given.forEach(input => { values[input] = true; });

const outputs = data.outputs.map((name, index) => ({ name, root: [data.whereTrue[index], data.whereFalse[index]] }));
const outputsByName = new Map(outputs.map(output => [output.name, output]));
const shared = data.shared.map((name, index) =>
  outputsByName.get(name) ?? { name, root: [data.definitions[index], data.definitions[index] ^ 1], isShared: true });

const variableOf = edge => data.nodes[3 * (edge >> 1) - 3];
const levelOf = edge => (edge < 2 ? Infinity : data.levels[variableOf(edge)]);
const follow = (edge, value) => data.nodes[3 * (edge >> 1) - (value ? 1 : 2)] ^ (edge & 1);

const isSink = place => place[0] < 2 && place[1] < 2;
const levelAt = place => Math.min(...place.map(levelOf));
const variableAt = place => variableOf(place.find(edge => levelOf(edge) === levelAt(place)));
const branch = (place, value) => place.map(edge => (levelOf(edge) === levelAt(place) ? follow(edge, value) : edge));
const keyOf = place => place.join();

/** True or false, or null where either value wins. */
const verdictAt = sink => (sink[0] === 0 ? true : sink[1] === 0 ? false : null);
const wordFor = value => (value === null ? 'free' : `${value}`);

function holds(edge) {
  while (edge > 1) edge = follow(edge, values[variableOf(edge)]);
  return edge === 0;
}

function evaluateShared() {
  data.definitions.forEach((edge, index) => { values[data.inputs.length + index] = holds(edge); });
}

const valueOf = ({ root }) => holds(root[0]) || (holds(root[1]) ? false : null);

function pathFrom(root) {
  const path = [root];
  while (!isSink(path.at(-1))) path.push(branch(path.at(-1), values[variableAt(path.at(-1))]));
  return path;
}

/** The decisions from a place down, by their keys. The search stops once it has more than the limit. */
function decisionsBelow(root, limit = Infinity) {
  const found = new Map(isSink(root) ? [] : [[keyOf(root), root]]);
  for (const place of found.values()) {
    if (found.size > limit) break;
    [true, false].map(value => branch(place, value)).filter(next => !isSink(next)).forEach(next => found.set(keyOf(next), next));
  }
  return found;
}

const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

function sizeText(place, limit = Infinity) {
  const { size } = decisionsBelow(place, limit);
  return size > limit ? `over ${counted(limit, 'node')}` : counted(size, 'node');
}
