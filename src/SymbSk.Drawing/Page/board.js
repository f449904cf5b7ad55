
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

/** A built-in game. Its rules are gates over the state and the chosen move, and every reply is the certificate's. */
function playOnBoard(game) {
  const start = { state: game.next[0].map(() => false), history: [], winner: null };
  const positions = [];
  const rules = (position, move) => simulate(game.gates, [...position.state, ...game.moves.map((_, other) => other === move)]);
  const isOver = position => position.winner !== null || position.history.length === game.plies
    || !data.inputs.concat(data.outputs).includes(game.bits[position.history.length][0]);
  const allows = (position, move) => !isOver(position) && move in game.legal && rules(position, move)(game.legal[move]);

  function after(position, move) {
    const [value, mover] = [rules(position, move), position.history.length % 2];
    return { state: game.next[mover].map(value), history: [...position.history, move], winner: value(game.wins[mover]) ? mover : null };
  }

  function setInputs(position) {
    const bits = new Map(position.history.flatMap((move, ply) => game.bits[ply].map((name, bit) => [name, (move >> bit & 1) === 1])));
    data.inputs.forEach((name, input) => { values[input] = bits.get(name) ?? false; });
  }

  function advance(position) {
    setInputs(position);
    if (!isOver(position) && position.history.length % 2 === game.side) {
      const bits = game.bits[position.history.length].map(name => outputs[data.outputs.indexOf(name)]);
      evaluateShared();
      bringForward(...bits);
      position = after(position, bits.reduce((move, output, bit) => move | (valueOf(output) << bit), 0));
    }
    positions.push(position);
    showBoard();
  }

  function moveButton(text, move) {
    const button = make('button', text, () => advance(after(positions.at(-1), move)));
    button.disabled = !allows(positions.at(-1), move);
    return button;
  }

  function showBoard() {
    const position = positions.at(-1);
    byId('board').replaceChildren(...game.rows.flat().map(([first, second, move]) => {
      const mark = move < 0 ? (position.state[first] ? '' : '\u25CF') : position.state[first] ? 'X' : position.state[second] ? 'O' : '';
      const square = moveButton(mark, move);
      square.className = mark === 'O' ? 'second' : 'first';
      return square;
    }));
    const undo = make('button', 'Undo', () => { positions.pop(); showBoard(); });
    undo.disabled = positions.length < 2;
    const takes = game.rows[0][0][2] < 0 ? game.moves.map((name, move) => moveButton(`Take ${name}`, move)) : [];
    byId('moves').replaceChildren(...takes, undo, make('button', 'New game', () => { positions.length = 0; advance(start); }));
    byId('status').textContent = position.winner !== null ? `${position.winner === game.side ? 'The strategy wins' : 'You win'}.`
      : isOver(position) ? 'It is a draw.' : `Your move as ${'OX'[game.side]}.`;
    setInputs(position);
    show();
  }

  byId('game').hidden = false;
  byId('game-title').textContent = `Play ${game.title}`;
  byId('board').style.gridTemplateColumns = `repeat(${Math.min(game.rows[0].length, 19)}, auto)`;
  advance(start);
}

if (data.game) playOnBoard(data.game);
