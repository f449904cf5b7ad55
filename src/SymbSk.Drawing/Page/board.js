
/** Judges each legal move of a position, away from the page, which stays free. A newer question ends an unfinished one. */
function analystOf(game, onVerdict) {
  const script = `const rules = (${rulesOf})(${JSON.stringify(game)});
    onmessage = ({ data }) => data.legal.forEach(move => postMessage([move, rules.judge(data, move)]));`;
  const address = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  let [worker, pending] = [null, 0];
  function stop() {
    if (pending > 0) worker.terminate();
    [worker, pending] = [pending > 0 ? null : worker, 0];
  }
  function ask({ state, history, mover, legal }) {
    stop();
    [worker, pending] = [worker ?? new Worker(address), legal.length];
    worker.onmessage = ({ data: [move, verdict] }) => { pending--; onVerdict(move, verdict); };
    worker.onerror = fault => { fault.preventDefault(); stop(); onVerdict(null); };
    worker.postMessage({ state, history, mover, legal });
  }
  return { ask, stop };
}

/** A game on a board. Every reply of the strategy's is the certificate's; only the hints come from a search. */
function playOnBoard(game) {
  const MOST_LISTED = 40;
  const rules = rulesOf(structuredClone(game));
  const positions = [];
  const isHeap = game.rows[0]?.[0].bits[0] >= 0 && game.rows[0][0].bits[1] < 0;
  let [square, hints] = [null, null];
  const analyst = analystOf(game, (move, verdict) => {
    if (move === null) hints.isTooLarge = true; else hints.set(move, verdict);
    showBoard();
  });

  function setInputs(position) {
    const bits = new Map(position.history.flatMap((move, ply) => game.bits[ply].map((name, bit) => [name, (move >> bit & 1) === 1])));
    data.inputs.forEach((name, input) => { values[input] = bits.get(name) ?? false; });
  }

  /** The strategy's move, if it is its turn in a position that it has led to. */
  function reply(position) {
    if (position.mover !== game.side || !position.legal.length || position.isAstray) return null;
    const bits = game.bits[position.history.length].map(name => outputsByName.get(name));
    setInputs(position);
    evaluateShared();
    bringForward(...bits);
    return bits.reduce((move, output, bit) => move | (valueOf(output) << bit), 0);
  }

  const after = (position, move) => ({
    ...rules.after(position, move),
    isAstray: position.isAstray || (position.mover === game.side && reply(position) !== move),
    last: `${game.players[position.mover]} played ${position.moves[move]}.`,
  });

  function goTo(position) {
    while (!byId('both').checked && position.legal.includes(reply(position))) position = after(position, reply(position));
    positions.push(position);
    [square, hints] = [null, null];
    analyst.stop();
    showBoard();
    setInputs(position);
    show();
  }

  /** Goes back to the last position in which a person is to move. */
  function goBack(steps) {
    const isPlayable = position => byId('both').checked || (!position.isAstray && position.mover !== game.side);
    positions.length -= steps;
    while (positions.length > 1 && !isPlayable(positions.at(-1))) positions.pop();
    goTo(positions.pop());
  }

  /** Where a limit ends the game, a draw is only the lack of a win so far. */
  const noWin = game.within ? `no win${game.within}` : 'a draw';
  const verdictText = (verdict, mover) => (verdict === 'draw' ? noWin : `a ${verdict} for ${game.players[mover]}`);

  /** The second click of a double click would land on the board that the first has made, so it is dropped. */
  function moveButton(text, moves, onSeveral) {
    const position = positions.at(-1);
    const play = moves.length > 1 ? onSeveral : () => goTo(after(position, moves[0]));
    const button = make('button', text, event => { if (event.detail < 2) play(); });
    const verdict = ['win', 'draw', 'loss'].find(word => moves.some(move => hints?.get(move) === word));
    button.disabled = moves.length === 0;
    if (verdict) [button.className, button.title] = [verdict, verdictText(verdict, position.mover)];
    return button;
  }

  function cellButton(cell, row, column) {
    const { state, legal, mover } = positions.at(-1);
    const [first, second] = cell.bits;
    const mark = first < 0 ? '' : second < 0 ? (state[first] ? '' : '\u25CF') : state[first] ? 'X' : state[second] ? 'O' : '';
    const moves = (cell.moves[mover] ?? []).filter(move => legal.includes(move));
    const button = moveButton(mark || cell.name, moves, () => { square = cell; showBoard(); });
    button.classList.add(first < 0 ? 'hole' : mark === 'O' ? 'second' : mark ? 'first' : 'empty');
    button.classList.toggle('chosen', cell === square);
    const place = isHeap ? 'marble' : cell.name || `row ${row + 1}, column ${column + 1}`;
    if (mark || !cell.name) button.setAttribute('aria-label', `${place}: ${isHeap ? (mark ? 'there' : 'taken') : mark || 'empty'}`);
    return keyed(button, `${row} ${column}`);
  }

  function hintText({ legal, moves, mover }) {
    const winning = legal.filter(move => hints.get(move) === 'win').map(move => moves[move]).join(' ');
    return hints.isTooLarge ? 'This position is too large for the page. Use symbsk ask winning.'
      : hints.size < legal.length ? `Searching: ${hints.size} of ${counted(legal.length, 'move')}.`
      : `${game.players[mover]} ${winning ? `wins with ${winning}` : 'has no winning move'}. `
        + `Green wins, yellow ${game.within ? `gives ${noWin}` : 'draws'} and red loses.`;
  }

  function statusText({ winner, legal, mover, last, isAstray }) {
    const isAgainst = !byId('both').checked && !isAstray;
    if (winner !== null) return isAgainst ? `${winner === game.side ? 'The strategy wins' : 'You win'}.` : `${game.players[winner]} wins.`;
    if (!legal.length) return `${game.within ? 'There' : 'It'} is ${noWin}.`;
    const astray = isAstray && !byId('both').checked ? 'The strategy would not have come here, so move for it too, or undo.' : '';
    const turn = `Your move as ${game.players[mover]}${game.players[0] === 'X' ? '' : ` (${'XO'[mover]})`}.`;
    return [last, astray, turn].filter(sentence => sentence).join(' ');
  }

  /** Where the focus goes from a control that can no longer be used: to the next open square, if there is one. */
  function nextControl(key) {
    const squares = [...byId('board').querySelectorAll('button')];
    const from = squares.findIndex(button => button.dataset.key === key) + 1;
    const others = [...squares.slice(from), ...squares, ...byId('moves').children, byId('again')];
    return others.find(button => !button.disabled);
  }

  function showBoard() {
    const position = positions.at(-1);
    refill(byId('board'), game.rows.map((cells, index) => {
      const row = make('div', '');
      row.append(...cells.map((cell, column) => cellButton(cell, index, column)));
      row.style.marginLeft = `calc(var(--square) * ${game.isSlanted ? index / 2 : 0})`;
      return row;
    }), nextControl);
    const listed = position.legal.filter(move => square?.moves[position.mover].includes(move) ?? position.legal.length <= MOST_LISTED);
    refill(byId('moves'), listed.map(move => keyed(moveButton(position.moves[move], [move]), position.moves[move])), nextControl);
    byId('status').textContent = square ? `Choose the move from ${square.name}.` : statusText(position);
    byId('hints').textContent = hints ? hintText(position) : '';
    const focused = document.activeElement;
    byId('undo').disabled = positions.length < 2;
    byId('hint').disabled = !position.legal.length || hints !== null;
    if (focused?.disabled) nextControl().focus({ preventScroll: true });
  }

  const columns = (game.rows[0]?.length ?? 1) + (game.isSlanted ? (game.rows.length - 1) / 2 : 0);
  byId('game').hidden = false;
  byId('game-title').textContent = `Play ${game.title}`;
  byId('limit').textContent = game.within ? `This page knows only what happens${game.within}, and ends the game there.` : '';
  byId('board').classList.toggle('wraps', isHeap || game.rows.length === 1);
  byId('board').style.setProperty('--square', `clamp(1.5rem, calc(100cqw / ${columns}), 3.2rem)`);
  byId('undo').onclick = () => goBack(1);
  byId('both').onchange = () => (byId('both').checked && positions.length === 1 ? byId('again').click() : goTo(positions.pop()));
  byId('again').onclick = () => { positions.length = 0; goTo(rules.start); };
  byId('hint').onclick = () => { hints = new Map(); analyst.ask(positions.at(-1)); showBoard(); };
  goTo(rules.start);
}

if (data.game) playOnBoard(data.game);
