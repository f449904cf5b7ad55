
// The controls. Every change goes to `values` or to a function's card, and `show` draws the page again.
const MAX_CHIPS = 200;
const MORE_CARDS = 20;
const FIRST_UNFOLDED = 6;
const MAX_STEPS = 12;
const CARD_WIDTH = 320;
const byId = id => document.getElementById(id);
const functions = [...data.ranking.map(index => outputs[index]), ...shared.filter(other => other.isShared)];
let [forward, cardCount] = [[], MORE_CARDS];

function make(tag, text, onClick) {
  const element = document.createElement(tag);
  element.textContent = text;
  element.onclick = onClick;
  return element;
}

const acting = action => () => { action(); show(); };

/** Any of the words in the search box, where * stands for any text. */
function matcher() {
  const words = byId('filter').value.toLowerCase().split(/[\s,]+/).filter(word => word);
  const patterns = words.map(word => new RegExp(word.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')));
  const isExact = name => words.includes(name.toLowerCase());
  const search = (items, nameOf) => {
    const found = items.filter(item => !words.length || patterns.some(pattern => pattern.test(nameOf(item).toLowerCase())));
    return [...found.filter(item => isExact(nameOf(item))), ...found.filter(item => !isExact(nameOf(item)))];
  };
  return { search, isSearching: words.length > 0 };
}

/** Puts these functions' cards first, unfolded, until the next search. */
function bringForward(...chosen) {
  chosen.forEach(card => { card.isUnfolded = true; });
  forward = chosen;
}

function clickShape(card, { kind, place }) {
  if (kind === 'input') values[variableAt(place)] = !values[variableAt(place)];
  if (kind === 'folded') card.opened.add(keyOf(place));
  if (kind === 'shared') openShared(card, shared[variableAt(place) - data.inputs.length]);
  show();
}

function openShared(reader, read) {
  bringForward(...new Set([...forward.slice(0, forward.indexOf(reader) + 1), reader, read]));
  byId('cards').scrollIntoView({ block: 'start' });
}

function pathText(card) {
  const steps = pathFrom(card.root).slice(0, -1).map(variableAt).map(variable => `${variableNames[variable]}=${+values[variable]}`);
  const rest = steps.length > MAX_STEPS ? ` and ${steps.length - MAX_STEPS} more` : '';
  return steps.length ? `because ${steps.slice(0, MAX_STEPS).join(', ')}${rest}` : 'whatever the opponent plays';
}

function cardOf(card) {
  const element = make('article', '');
  const value = valueOf(card);
  card.opened ??= new Set();
  card.size ??= sizeText(card.root);
  const head = make('button', '', acting(() => { card.isUnfolded = !card.isUnfolded; card.opened.clear(); }));
  head.setAttribute('aria-expanded', card.isUnfolded === true);
  head.append(make('b', card.name), ' is ', make('span', wordFor(value)), make('small', `${card.isShared ? 'shared, ' : ''}${card.size}`));
  head.children[1].className = wordFor(value);
  element.append(head, make('p', pathText(card)));
  if (card.isUnfolded && !isSink(card.root)) {
    const svg = drawDiagram(card.root, card.opened, shape => clickShape(card, shape));
    element.appendChild(make('div', '')).append(svg);
    element.classList.toggle('wide', svg.getAttribute('width') > CARD_WIDTH);
  }
  return element;
}

function showCards({ search, isSearching }) {
  const found = search(functions, card => card.name).filter(card => isSearching || !isSink(card.root));
  const cards = [...new Set([...forward, ...found])];
  const scrolled = new Map([...byId('cards').children].map(old => [old.card, old.querySelector('div')?.scrollTop]));
  byId('cards').replaceChildren(...cards.slice(0, cardCount).map(card => Object.assign(cardOf(card), { card })));
  [...byId('cards').children].forEach(element => element.querySelector('div')?.scrollTo(0, scrolled.get(element.card) ?? 0));
  byId('more').hidden = cards.length <= cardCount;
  byId('more').textContent = `Show more of the other ${(cards.length - cardCount).toLocaleString('en')}`;
  byId('nothing').textContent = cards.length ? '' : isSearching ? 'No function has such a name.'
      : 'No reply depends on what the opponent plays.';
  return cards.slice(0, cardCount);
}

function showChips(id, items, describe, onClick) {
  byId(id).replaceChildren(...items.slice(0, MAX_CHIPS).map(item => {
    const [name, value] = describe(item);
    const chip = make('button', `${name}=${value === null ? 'free' : +value}`, acting(() => onClick(item)));
    chip.className = wordFor(value);
    return chip;
  }), items.length > MAX_CHIPS ? `and ${(items.length - MAX_CHIPS).toLocaleString('en')} more: search for them`
      : items.length ? '' : 'None.');
}

/** Inputs that no diagram tests come last, since flipping them shows nothing. */
const tested = new Set(data.nodes.filter((_, at) => at % 3 === 0));
const inputs = [...data.inputs.keys()].sort((a, b) => tested.has(b) - tested.has(a));

function show() {
  const match = matcher();
  evaluateShared();
  showChips('inputs', match.search(inputs, input => data.inputs[input]),
    input => [data.inputs[input], values[input]], input => { values[input] = !values[input]; });
  showChips('outputs', match.search(outputs, output => output.name), output => [output.name, valueOf(output)], bringForward);
  return showCards(match);
}

/** Reads NAME=0|1 words, as `query` does, and changes nothing unless all are right. */
function setMoves(text) {
  const moves = text.split(/\s+/).filter(word => word).map(word => [word, data.inputs.indexOf(word.slice(0, -2)), word.slice(-2)]);
  const wrong = moves.find(([, input, value]) => input < 0 || !['=0', '=1'].includes(value));
  byId('problem').textContent = wrong ? `${wrong[0]} should be NAME=0 or NAME=1, with one of the opponent's variables.` : '';
  if (!wrong) moves.forEach(([, input, value]) => { values[input] = value === '=1'; });
}

function setAll(value) {
  data.inputs.forEach((_, input) => { values[input] = value(); });
}

function unfoldShown(isUnfolded) {
  show().forEach(card => { card.isUnfolded = isUnfolded; card.opened.clear(); });
}

byId('title').textContent = data.heading[0];
byId('summary').textContent = data.heading.slice(1).join(' ');
byId('filter').oninput = acting(() => { [forward, cardCount] = [[], MORE_CARDS]; });
byId('typed').onchange = acting(() => setMoves(byId('typed').value));
byId('zeros').onclick = acting(() => setAll(() => false));
byId('ones').onclick = acting(() => setAll(() => true));
byId('random').onclick = acting(() => setAll(() => Math.random() < 0.5));
byId('fold').onclick = acting(() => unfoldShown(false));
byId('unfold').onclick = acting(() => unfoldShown(true));
byId('more').onclick = acting(() => { cardCount += MORE_CARDS; });
functions.filter(card => !isSink(card.root)).slice(0, FIRST_UNFOLDED).forEach(card => { card.isUnfolded = true; });
show();
