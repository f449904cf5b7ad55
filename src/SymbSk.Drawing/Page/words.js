
// Words as numbers, above the bits. Each word lists the places of its bits among the inputs or the outputs, lowest first.
const MAX_WORDS = 40;
const numberOf = bits => bits.reduceRight((number, bit) => 2n * number + (bit ? 1n : 0n), 0n);

/** Takes 12, -3, 0xff or 0b101, and says whether that fits the word. */
function setWord(word, text) {
  const [, sign, digits] = text.trim().match(/^(-?)(\d+|0x[\da-f]+|0b[01]+)$/i) ?? [];
  const size = 1n << BigInt(word.bits.length);
  if (!digits || (sign ? BigInt(digits) > size / 2n : BigInt(digits) >= size)) return false;
  const number = sign ? size - BigInt(digits) : BigInt(digits);
  word.bits.forEach((input, place) => { values[input] = ((number >> BigInt(place)) & 1n) === 1n; });
  return true;
}

const wordFields = data.words.inputs.slice(0, MAX_WORDS).map(word => {
  const field = document.createElement('input');
  const label = make('label', `${word.name} = `);
  byId('input-words').appendChild(label).append(field);
  field.oninput = () => {
    problem = setWord(word, field.value) ? '' : `${word.name} takes a number of ${word.bits.length} bits.`;
    show();
  };
  return { word, field };
});

function showWords() {
  wordFields.filter(({ field }) => field !== document.activeElement)
    .forEach(({ word, field }) => { field.value = numberOf(word.bits.map(input => values[input])); });
  byId('output-words').replaceChildren(...data.words.outputs.slice(0, MAX_WORDS).map(word => {
    const bits = word.bits.map(output => valueOf(outputs[output]));
    const line = make('p', '');
    line.append(make('b', `${word.name} = ${numberOf(bits)}`), bits.includes(null) ? ', with 0 for each free bit' : '');
    if (word.term) line.append(', which is ', make('code', word.term));
    return line;
  }));
}
