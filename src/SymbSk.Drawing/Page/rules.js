
/**
 * A game's rules, which are gates over the state and the chosen move, and a search on them. Each signal has a word with one
 * bit, or lane, for each of 32 moves. The function is also a worker's whole script, so it reads nothing outside itself.
 */
function rulesOf(game) {
  const RECENT = 8;
  const MOST_POSITIONS = 3e6;
  const bits = game.opening.length;
  const plies = game.turns.length;
  const rulesAt = ply => game.rules[game.turns[ply]];
  const firstGate = rules => 1 + bits + rules.moves.length;
  const frames = game.turns.map((_, ply) => ({ words: null, first: 0, rules: rulesAt(ply) }));
  const lowest = lanes => 31 - Math.clz32(lanes & -lanes);

  /** Tries the 32 moves from the first on. Each signal's word is at its code, so that a negation costs nothing. */
  function evaluate(ply, state, first) {
    const frame = frames[ply];
    const { gates, moves } = frame.rules;
    const start = 2 * firstGate(frame.rules);
    const words = frame.words ??= new Int32Array(start + gates.length);
    const set = (node, word) => { words[2 * node] = word; words[2 * node + 1] = ~word; };
    set(0, 0);
    for (let bit = 0; bit < bits; bit++) set(1 + bit, -state[bit]);
    for (let move = 0; move < moves.length; move++) set(1 + bits + move, move >= first && move < first + 32 ? 1 << move : 0);
    for (let at = 0; at < gates.length; at += 2) set((start + at) / 2, words[gates[at]] & words[gates[at + 1]]);
    frame.first = first;
    return words;
  }

  const chunks = rules => Array.from({ length: Math.ceil(rules.moves.length / 32) }, (_, chunk) => 32 * chunk);
  const stateAfter = (rules, words, lane) => Uint8Array.from(rules.next, signal => words[signal] >>> lane & 1);

  function at(state, history, winner) {
    const ply = history.length;
    if (winner !== null || ply === plies) return { state, history, winner, legal: [] };
    const { legal: signal, mover, moves } = rulesAt(ply);
    const lanes = chunks(rulesAt(ply)).map(first => evaluate(ply, state, first)[signal]);
    const legal = [...moves.keys()].filter(move => lanes[move >> 5] >>> move & 1);
    return { state, history, winner: legal.length ? null : 1 - mover, legal, mover, moves };
  }

  function after({ state, history, mover }, move) {
    const [rules, words] = [rulesAt(history.length), evaluate(history.length, state, move & ~31)];
    return at(stateAfter(rules, words, move), [...history, move], words[rules.wins] >>> move & 1 ? mover : null);
  }

  /** The lanes in which the move alone fixes each node. */
  function freeLanes({ rules, words, first }) {
    const free = new Int32Array(words.length / 2).fill(-1).fill(0, 1, 1 + bits);
    for (let node = firstGate(rules), gate = 0; node < free.length; node++, gate += 2) {
      const [left, right] = [rules.gates[gate], rules.gates[gate + 1]];
      free[node] = (free[left >> 1] & (free[right >> 1] | ~words[left])) | (free[right >> 1] & ~words[right]);
    }
    return (rules.free ??= [])[first / 32] = free;
  }

  /** Marks the bits of the state that fix these signals in these lanes. */
  function explain(frame, reasons, marks) {
    const { rules, words } = frame;
    const free = rules.free?.[frame.first / 32] ?? freeLanes(frame);
    const needs = (frame.needs ??= new Int32Array(free.length)).fill(0);
    for (let index = 0; index < reasons.length; index += 2) needs[reasons[index] >> 1] |= reasons[index + 1];
    for (let node = needs.length - 1, gate = rules.gates.length - 2; gate >= 0; node--, gate -= 2) {
      const lanes = needs[node] & ~free[node];
      if (lanes === 0) continue;
      const swap = needs[rules.gates[gate + 1] >> 1] !== 0 && needs[rules.gates[gate] >> 1] === 0 ? 1 : 0;
      const left = rules.gates[gate + swap];
      needs[left >> 1] |= lanes & (words[2 * node] | ~words[left]);
      needs[rules.gates[gate + 1 - swap] >> 1] |= lanes & words[left];
    }
    for (let bit = 0; bit < bits; bit++) if (needs[1 + bit] !== 0) marks[bit] = 1;
  }

  /** A lesson says whether one player wins, in every position that has its literals: twice a bit, plus 1 if that is false. */
  const memories = [0, 1].map(() => game.turns.map(() => ({ known: new Map(), recent: [] })));
  const merits = game.rules.map(rules => new Float64Array(rules.moves.length));
  let positions = 0;

  function search(player, ply, state) {
    if (ply === plies) return { wins: false, literals: [] };
    const memory = memories[player][ply];
    let key = '';
    for (let bit = 0, code = 0; bit < bits; bit++) {
      code = code << 1 & 0xFFFF | state[bit];
      if (bit % 16 === 15 || bit === bits - 1) key += String.fromCharCode(code);
    }
    let lesson = memory.known.get(key);
    if (!lesson) {
      if (++positions > MOST_POSITIONS) throw new RangeError('too many positions');
      const marks = new Uint8Array(bits);
      lesson = { wins: moverPrevails(player, ply, state, marks) === (rulesAt(ply).mover === player), literals: [] };
      marks.forEach((mark, bit) => mark && lesson.literals.push(2 * bit + 1 - state[bit]));
      memory.known.set(key, lesson);
      if (memory.recent.unshift(lesson) > RECENT) memory.recent.pop();
    }
    return lesson;
  }

  function moverPrevails(player, ply, state, marks) {
    const [frame, rules, merit] = [frames[ply], rulesAt(ply), merits[game.turns[ply]]];
    const firsts = rules.firsts ??= chunks(rules);
    const signalOf = literal => rules.next[literal >> 1] ^ (literal & 1);
    const prevail = (lanes, signals) => {
      explain(frame, [rules.legal, ...signals].flatMap(signal => [signal, lanes & -lanes]), marks.fill(0));
      return true;
    };
    for (const first of firsts) {
      const words = evaluate(ply, state, first);
      if (words[rules.legal] & words[rules.wins]) return prevail(words[rules.legal] & words[rules.wins], [rules.wins]);
    }
    for (const first of firsts) {
      const words = firsts.length > 1 ? evaluate(ply, state, first) : frame.words;
      const [reasons, recent] = [[], [...memories[player][ply + 1]?.recent ?? []]];
      let uncovered = -1;
      while (uncovered & words[rules.legal]) {
        let best = lowest(uncovered & words[rules.legal]);
        for (let lanes = recent.length ? 0 : uncovered & words[rules.legal]; lanes; lanes &= lanes - 1) {
          if (merit[first + lowest(lanes)] > merit[first + best]) best = lowest(lanes);
        }
        const lesson = recent.shift() ?? search(player, ply + 1, stateAfter(rules, words, best));
        let lanes = uncovered & ~words[rules.wins];
        for (let index = 0; lanes && index < lesson.literals.length; index++) lanes &= words[signalOf(lesson.literals[index])];
        if (!(lanes & words[rules.legal])) continue;
        if (lesson.wins === (rules.mover === player)) {
          merit[first + lowest(lanes & words[rules.legal])] += (plies - ply) ** 2;
          return prevail(lanes & words[rules.legal], lesson.literals.map(signalOf));
        }
        reasons.push(rules.wins, lanes);
        lesson.literals.forEach(literal => reasons.push(signalOf(literal), lanes));
        uncovered &= ~lanes;
      }
      reasons.push(rules.legal, uncovered);
      explain(frame, reasons, marks);
    }
    return false;
  }

  const wins = (player, { state, history, winner }) => (winner === null ? search(player, history.length, state).wins : winner === player);

  /** What the move leads to for its player: win, draw or loss. It throws a RangeError if the game is too large. */
  function judge(position, move) {
    const next = after(position, move);
    return wins(position.mover, next) ? 'win' : wins(1 - position.mover, next) ? 'loss' : 'draw';
  }

  return { start: at(Uint8Array.from(game.opening), [], null), after, judge };
}
