
// The controls. Every change goes to `values` or to a function's card, and `show` draws the page again.
const MAX_CHIPS = 200;
const MORE_CARDS = 20;
const FIRST_UNFOLDED = 6;
const MAX_STEPS = 12;
const CARD_WIDTH = 320;
const functions = [...data.ranking.map(index => outputs[index]), ...shared.filter(other => other.isShared)];
let [forward, cardCount] = [[], MORE_CARDS];
let problem = '';
let isMouseDown = false;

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

/** Brings these cards forward, and scrolls to the last unless its start is in sight. */
function reveal(...chosen) {
  bringForward(...chosen);
  cardCount = Math.max(cardCount, chosen.length);
  show();
  const element = [...byId('cards').children].find(({ card }) => card === chosen.at(-1));
  const { top, height } = element.getBoundingClientRect();
  if (top < 0 || top + Math.min(height, innerHeight / 2) > innerHeight) element.scrollIntoView({ block: 'start' });
}

function clickShape(card, { kind, place }) {
  if (kind === 'shared') {
    const read = shared[variableAt(place) - data.inputs.length];
    const readers = [...forward.slice(0, forward.indexOf(card) + 1), card].filter(other => other !== read);
    reveal(...new Set(readers), read);
    return;
  }
  if (kind === 'input') values[variableAt(place)] = !values[variableAt(place)];
  if (kind === 'folded') card.opened.add(keyOf(place));
  show();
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
  keyed(head, card.name).setAttribute('aria-expanded', card.isUnfolded === true);
  head.append(make('b', card.name), ' is ', make('span', wordFor(value)), make('small', `${card.isShared ? 'shared, ' : ''}${card.size}`));
  head.children[1].className = wordFor(value);
  element.append(head, make('p', pathText(card)));
  if (card.isUnfolded && !isSink(card.root)) {
    const svg = drawDiagram(card, shape => clickShape(card, shape));
    element.appendChild(make('div', '')).append(svg);
    element.classList.toggle('wide', svg.getAttribute('width') > CARD_WIDTH);
  }
  return element;
}

function showCards({ search, isSearching }) {
  const found = search(functions, card => card.name).filter(card => isSearching || !isSink(card.root));
  const cards = [...new Set([...forward, ...found])];
  const frames = () => [...byId('cards').querySelectorAll('article > div')];
  const scrolled = new Map(frames().map(frame => [frame.parentNode.card, [frame.scrollLeft, frame.scrollTop]]));
  const headOf = key => [...byId('cards').querySelectorAll('article > button')].find(head => key.startsWith(`${head.dataset.key}\n`));
  refill(byId('cards'), cards.slice(0, cardCount).map(card => Object.assign(cardOf(card), { card })), headOf);
  frames().forEach(frame => frame.scrollTo(...scrolled.get(frame.parentNode.card) ?? [0, 0]));
  byId('more').hidden = cards.length <= cardCount;
  byId('more').textContent = `Show more of the other ${(cards.length - cardCount).toLocaleString('en')}`;
  byId('nothing').textContent = cards.length ? '' : isSearching ? 'No function has such a name.'
      : 'No reply depends on what the opponent plays.';
  return cards.slice(0, cardCount);
}

function showChips(id, items, describe, onClick) {
  const chips = items.slice(0, MAX_CHIPS).map(item => {
    const [name, value] = describe(item);
    const chip = keyed(make('button', `${name}=${value === null ? 'free' : +value}`, () => onClick(item, value)), name);
    chip.className = wordFor(value);
    return chip;
  });
  const rest = items.length - chips.length;
  refill(byId(id), [...chips, rest ? `and ${rest.toLocaleString('en')} more: search for them` : items.length ? '' : 'None.']);
}

/** Inputs that no diagram tests come last, since flipping them shows nothing. */
const tested = new Set(data.nodes.filter((_, at) => at % 3 === 0));
const inputs = [...data.inputs.keys()].sort((a, b) => tested.has(b) - tested.has(a));

function show() {
  const match = matcher();
  evaluateShared();

  // The moves stay while a search is for functions, so that those can still be played with. Any that it finds come first.
  showChips('inputs', [...new Set([...match.search(inputs, input => data.inputs[input]), ...inputs])],
    input => [data.inputs[input], values[input]], (input, shown) => { values[input] = !shown; show(); });
  showChips('outputs', match.search(outputs, output => output.name), output => [output.name, valueOf(output)], output => reveal(output));
  showWords();
  byId('problem').textContent = problem;
  return showCards(match);
}

/** Reads NAME=0|1 with blanks or commas between them, and changes nothing unless all are right. */
function setMoves(text) {
  const words = text.trim().split(/(?<==\s*[01])(?:[\s,;]+|$)/).filter(word => word);
  const moves = words.map(word => {
    const [, name, value] = word.match(/^(.*?)\s*=\s*([01])$/) ?? [];
    return { word, input: data.inputs.indexOf(name), value: value === '1' };
  });
  const wrong = moves.find(({ input }) => input < 0);
  problem = wrong ? `${wrong.word} should be NAME=0 or NAME=1, with one of the opponent's variables.` : '';
  if (!wrong) moves.forEach(({ input, value }) => { values[input] = value; });
}

/** The text box is left when the mouse goes down elsewhere. Drawing then would replace what is being clicked, so it waits. */
function takeTyped() {
  setMoves(byId('typed').value);
  if (isMouseDown) addEventListener('mouseup', () => setTimeout(show), { once: true });
  else setTimeout(show); // After a Tab, the focus must first arrive.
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
addEventListener('mousedown', () => { isMouseDown = true; }, { capture: true });
addEventListener('mouseup', () => { isMouseDown = false; }, { capture: true });
byId('typed').onchange = takeTyped;
byId('typed').onkeydown = ({ key }) => {
  if (key !== 'Enter') return;
  setMoves(byId('typed').value);
  show();
};
byId('zeros').onclick = acting(() => setAll(() => false));
byId('ones').onclick = acting(() => setAll(() => true));
byId('random').onclick = acting(() => setAll(() => Math.random() < 0.5));
byId('fold').onclick = acting(() => unfoldShown(false));
byId('unfold').onclick = acting(() => unfoldShown(true));
byId('more').onclick = acting(() => { cardCount += MORE_CARDS; });
functions.filter(card => !isSink(card.root)).slice(0, FIRST_UNFOLDED).forEach(card => { card.isUnfolded = true; });
show();
