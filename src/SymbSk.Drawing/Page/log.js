
// The page of an inference log. A moment is a step forward, the turning point, a step back, or the end.
const MAX_CLAUSES = 200;
const MAX_CARDS = 24;
const MAX_CHIPS = 200;
const CARD_WIDTH = 270;
const { steps, clauses } = data;
const changes = data.changes ?? [];
const NEVER = '1,0';

/** The steps that change no function are left out on the way back. */
const moments = [
  ...steps.map((_, step) => ({ kind: 'forward', step })),
  { kind: 'turn', step: steps.length },
  ...[...new Set(changes.map(({ step }) => step))].filter(step => step >= 0 && step < steps.length).map(step => ({ kind: 'back', step })),
  ...(data.changes && steps.length ? [{ kind: 'end', step: -1 }] : []),
];
const removedAt = new Map(steps.flatMap(({ removed }, step) => removed.map(id => [id, step])));
const firstMade = step => (step > 0 ? steps[step - 1].end : 0);
const diagramOf = ({ diagram }) => Object.assign(outputs[diagram], { opened: outputs[diagram].opened ?? new Set() });
let place = 0;
let picked = [];

/** The clauses around a step, each with what the step does to it. Those that it touches are never cut off. */
function clausesAt({ kind, step }) {
  const at = kind === 'end' ? 0 : step;
  const used = new Set(steps[at]?.used);
  const [made, removed] = kind === 'back' ? ['gone', 'restored'] : ['new', 'gone'];
  const roleOf = id => (kind === 'end' || kind === 'turn' ? ''
    : id >= firstMade(at) ? made : removedAt.get(id) === at ? removed : used.has(id) ? 'used' : '');
  const isThere = id => keyOf(diagramOf(clauses[id]).root) !== NEVER && !(removedAt.get(id) < at);
  const ids = [...Array(steps[at]?.end ?? clauses.length).keys()].filter(isThere);
  const shown = [...ids.filter(roleOf), ...ids.filter(id => !roleOf(id))].slice(0, MAX_CLAUSES).sort((a, b) => a - b);
  return { shown: shown.map(id => ({ id, role: roleOf(id) })), total: ids.length };
}

/** The winner's functions once the steps down to this one are undone, with those that it changes first. */
function functionsAt({ step }) {
  const current = new Map(data.own.map(variable => [variable, { variable, text: '0' }]));
  changes.filter(change => change.step >= step).forEach(change => current.set(change.variable, change));
  const own = new Set(data.own);
  const all = [...current.values()].filter(({ variable, text }) => own.has(variable) || (step >= 0 && text !== '0'));
  const isNew = change => change.step === step && step >= 0;
  return [...all.filter(isNew), ...all.filter(change => !isNew(change))].map(change => ({ ...change, role: isNew(change) ? 'new' : '' }));
}

function wordsAt({ kind, step }, clauseCount) {
  if (kind === 'forward') return [`Step ${step + 1} of ${steps.length}, ${steps[step].rule}.`, steps[step].forward];
  if (kind === 'back') return [`Back over step ${step + 1}, ${steps[step].rule}.`, steps[step].backward];
  if (kind === 'end') return ['The strategy.', 'All steps are undone, and these are the winner\u2019s functions.'];
  const isRefuted = clausesAt({ kind, step }).shown.some(({ id }) => clauses[id].text.startsWith('[]'));
  const reason = !steps.length ? 'The log has no step, since another engine won.' : !clauseCount ? 'No clause is left.'
    : isRefuted ? 'A clause is empty.' : 'Another engine has decided the clauses that are left.';
  const next = !data.changes ? 'There is no strategy that is small enough to draw.'
    : steps.length ? 'Now the steps are undone, from these functions on. Steps that change none are skipped.' : 'These are its functions.';
  return [`The formula is ${data.answer}.`, `${reason} ${next}`];
}

function clickShape(diagram, { kind, place: node }) {
  if (kind === 'input') values[variableAt(node)] = !values[variableAt(node)];
  if (kind === 'folded') diagram.opened.add(keyOf(node));
  show();
}

function cardOf(title, remark, role, diagram) {
  const card = make('article', '');
  card.className = role;
  card.append(make('b', title), make('p', remark));
  if (diagram && !isSink(diagram.root)) {
    const svg = drawDiagram({ ...diagram, name: title }, shape => clickShape(diagram, shape));
    card.appendChild(make('div', '')).append(svg);
    card.classList.toggle('wide', svg.getAttribute('width') > CARD_WIDTH + 40);
  }
  return card;
}

function clauseCard({ id, role }) {
  const diagram = diagramOf(clauses[id]);
  const counts = valueOf(diagram) ? 'counts' : 'does not count';
  return cardOf(`(${id + 1}) ${clauses[id].text}`, `${role ? `${role}; ` : ''}${counts} in this scenario`, role, diagram);
}

function functionCard(change) {
  const diagram = change.diagram === undefined ? null : diagramOf(change);
  const title = change.text === null ? data.inputs[change.variable] : `${data.inputs[change.variable]} = ${change.text}`;
  return cardOf(title, `${change.role ? 'changed; ' : ''}${diagram ? +valueOf(diagram) : 0} in this play`, change.role, diagram);
}

function showClauses({ shown, total }) {
  const items = shown.map(({ id, role }) => {
    const button = keyed(make('button', '', () => { picked = [id, ...picked.filter(other => other !== id)]; show(); }), `${id}`);
    button.className = `${role} ${valueOf(diagramOf(clauses[id])) ? 'applies' : 'idle'}`;
    button.append(make('small', role), make('span', `(${id + 1}) ${clauses[id].text}`));
    const item = make('li', '');
    item.append(button);
    return item;
  });
  refill(byId('clauses'), items);
  byId('rest').textContent = total > shown.length ? `And ${counted(total - shown.length, 'more clause')}.` : total ? '' : 'None.';
}

function showCards(moment, shown) {
  const isForward = moment.kind === 'forward' || !data.changes;
  const chosen = picked.flatMap(id => shown.filter(clause => clause.id === id));
  const cards = [
    ...chosen.map(clause => () => clauseCard(clause)),
    ...(isForward ? shown.filter(clause => clause.role && !chosen.includes(clause)).map(clause => () => clauseCard(clause))
      : functionsAt(moment).map(change => () => functionCard(change))),
  ];
  refill(byId('cards'), cards.slice(0, MAX_CARDS).map(draw => draw()));
  byId('cards-title').textContent = isForward ? 'The scenarios of this step\u2019s clauses'
    : moment.kind === 'end' ? 'The strategy' : 'The strategy so far';
  byId('nothing').textContent = cards.length > MAX_CARDS ? `And ${(cards.length - MAX_CARDS).toLocaleString('en')} more.`
    : cards.length ? '' : 'None.';
}

/** At the end of a false formula's log the universals follow their functions, and the reader plays the existentials. */
function showPlay(moment) {
  const isPlayed = moment.kind === 'end' && data.answer === 'false';
  if (isPlayed) {
    functionsAt(moment).forEach(change => { values[change.variable] = change.diagram !== undefined && valueOf(diagramOf(change)); });
  }
  const inputs = [...(isPlayed ? [] : data.universals), ...(moment.kind === 'forward' ? [] : data.opposing)];
  refill(byId('inputs'), inputs.slice(0, MAX_CHIPS).map(input => {
    const chip = make('button', `${data.inputs[input]}=${+values[input]}`, () => { values[input] = !values[input]; show(); });
    chip.className = wordFor(values[input]);
    return keyed(chip, `${input}`);
  }));
}

function show() {
  const moment = moments[place];
  const around = clausesAt(moment);
  [byId('rule').textContent, byId('words').textContent] = wordsAt(moment, around.total);
  showPlay(moment);
  showClauses(around);
  showCards(moment, around.shown);
}

function goTo(target) {
  place = Math.max(0, Math.min(moments.length - 1, target));
  picked = [];
  byId('place').value = place;
  show();
}

byId('title').textContent = `Why the formula is ${data.answer}`;
byId('place').max = moments.length - 1;
byId('place').oninput = () => goTo(+byId('place').value);
byId('previous').onclick = () => goTo(place - 1);
byId('next').onclick = () => goTo(place + 1);
addEventListener('keydown', ({ key, target, altKey }) => {
  if (target !== byId('place') && !altKey && (key === 'ArrowLeft' || key === 'ArrowRight')) goTo(place + (key === 'ArrowLeft' ? -1 : 1));
});
show();
