// The things that the diagram is drawn with. Text is only ever set as text, never as markup.

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {[number, number]} Point
 * @typedef {object} Lettering
 * @property {number} [size]
 * @property {string} [style] class names
 * @property {'start' | 'middle' | 'end'} [anchor]
 * @property {number} [room] the width that it must fit in
 * @property {string} [shows] what it is, for tests
 */

const SMALLEST_TEXT = 11;

/** In the font of numbers, as a share of its size. */
export const DIGIT_WIDTH = 0.61;

/**
 * @param {Element} parent
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 */
export function add(parent, name, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);

  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  parent.append(element);
  return element;
}

/**
 * @param {Element} parent
 * @param {Box} box
 * @param {string} style
 */
export function rectangle(parent, box, style = '', rx = 4) {
  return add(parent, 'rect', { ...box, rx, class: style });
}

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement('canvas').getContext('2d')
);

/**
 * In the fonts of diagram.css, whichever of them this computer has.
 * @param {string} text
 * @param {number} size
 * @param {string} style
 */
export function widthOf(text, size, style = '') {
  if (style.includes('number')) return [...text].length * size * DIGIT_WIDTH;
  ruler.font = `${style.includes('strong') ? 700 : 400} 100px Lato, system-ui, sans-serif`;
  return (ruler.measureText(text).width * size) / 100;
}

/**
 * Text that is too long for its room shrinks, and at last loses its middle: the names of a
 * process's copies differ only at the end.
 * @param {Element} parent
 * @param {Point} point its middle is at this height
 * @param {string} text
 * @param {Lettering} lettering
 * @returns {number} its width
 */
export function label(parent, [x, y], text, lettering = {}) {
  const { size = 16, style = '', anchor = 'start', room = Infinity, shows } = lettering;
  const letters = [...text];
  const fitted = Math.min(size, Math.max(room / widthOf(text, 1, style), SMALLEST_TEXT));
  const width = widthOf(text, fitted, style);
  const element = add(parent, 'text', {
    x,
    y: y + 0.35 * fitted,
    class: style,
    'font-size': fitted,
    'text-anchor': anchor,
  });
  const half = Math.max(Math.floor(((letters.length * room) / width - 1) / 2), 1);

  element.textContent =
    width > room + 1 ? [...letters.slice(0, half), '…', ...letters.slice(-half)].join('') : text;
  if (shows) element.setAttribute('data-shows', shows);
  return Math.min(width, room);
}

/**
 * Lines of faint text in the middle of a box.
 * @param {Element} parent
 * @param {Box} box
 * @param {string[]} lines
 */
export function remark(parent, box, lines) {
  lines.forEach((line, row) => {
    const y = box.y + box.height / 2 + 21 * (row - (lines.length - 1) / 2);

    label(parent, [middleOf(box)[0], y], line, {
      size: 15,
      style: 'faint',
      anchor: 'middle',
      room: box.width - 8,
      shows: 'remark',
    });
  });
}

/**
 * A line with square corners and an arrow at its end.
 * @param {Element} parent
 * @param {Point[]} points
 * @param {string} style
 */
export function wire(parent, points, style = '') {
  const group = add(parent, 'g', { class: style });
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
  const size = style === 'live' || style === 'trap' ? 6 : 4.5;
  const [backX, backY] = [x - 1.6 * size * dx, y - 1.6 * size * dy];

  add(group, 'polyline', {
    class: 'wire',
    points: [...points.slice(0, -1), [backX, backY]].join(' '),
  });
  add(group, 'polygon', {
    class: 'tip',
    points: [[x, y], ...[size, -size].map((side) => [backX + side * dy, backY + side * dx])].join(
      ' ',
    ),
  });
}

/**
 * A part of the machine, with its name.
 * @param {Element} parent
 * @param {Box} box
 * @param {{name: string, detail?: string, busy?: boolean, verdict?: [string, string]}} heading
 *   `verdict` is a word and its style
 */
export function panel(parent, box, { name, detail = '', busy = false, verdict }) {
  const group = add(parent, 'g', { 'data-panel': name });
  const nameWidth = widthOf(name, 18, 'strong') + 10;
  const verdictWidth = verdict ? widthOf(verdict[0], 16, 'strong') + 22 : 0;
  const y = box.y + 20;

  rectangle(group, box, busy ? 'panel busy' : 'panel', 10);
  label(group, [box.x + 12, y], name, { size: 18, style: 'strong' });
  if (verdict) {
    const pill = {
      x: box.x + box.width - verdictWidth - 10,
      y: y - 12,
      width: verdictWidth,
      height: 24,
    };

    rectangle(group, pill, verdict[1], 12);
    label(group, middleOf(pill), verdict[0], {
      style: 'strong inverse',
      anchor: 'middle',
      shows: 'verdict',
    });
  }
  label(group, [box.x + 12 + nameWidth, y + 1], detail, {
    size: 14,
    style: 'faint',
    room: box.width - nameWidth - verdictWidth - 24,
  });
  return group;
}

/**
 * @typedef {{name: string, letters: number}} Column `letters` is its width
 * @typedef {object} Row
 * @property {string} key
 * @property {string[]} cells
 * @property {string[]} [were] the cells as they were before, if that is known
 * @property {string} [style]
 * @property {boolean} [faint]
 * @property {string} [rule] the style of the line above it
 */

/** @param {Column[]} columns */
export function lettersAcross(columns) {
  return columns.reduce((sum, column) => sum + column.letters + 1, 0);
}

/**
 * A table, from the top of the box down. Cells that are not what they were stand out.
 * @param {Element} parent
 * @param {Box} box
 * @param {Column[]} columns
 * @param {Row[]} rows
 * @param {number} slots the number of rows to leave room for
 * @returns {Map<string, Box>} where each row is
 */
export function grid(parent, box, columns, rows, slots = rows.length) {
  const headingHeight = 20;
  const height = Math.min(38, (box.height - headingHeight) / slots);
  const letter = box.width / lettersAcross(columns);
  const size = Math.min(20, height * 0.74, letter / DIGIT_WIDTH);
  const top = box.y + headingHeight;
  const spans = columns.map((column, at) => ({
    x: box.x + letter * lettersAcross(columns.slice(0, at)),
    width: letter * (column.letters + 1),
  }));
  const places = new Map(
    rows.map((row, at) => [row.key, { x: box.x, y: top + at * height, width: box.width, height }]),
  );

  columns.forEach(({ name }, at) => {
    label(parent, [spans[at].x + spans[at].width / 2, box.y + 9], name, {
      size: 14,
      style: 'faint',
      anchor: 'middle',
      room: spans[at].width + 6,
    });
  });
  rectangle(parent, { ...box, y: top, height: height * rows.length });
  rows.slice(1).forEach((row, at) => {
    const y = top + (at + 1) * height;

    add(parent, 'line', {
      x1: box.x,
      x2: box.x + box.width,
      y1: y,
      y2: y,
      class: `rule ${row.rule ?? ''}`,
    });
  });
  rows.forEach((row, at) => {
    const group = add(parent, 'g', { 'data-row': row.key });
    const y = top + at * height;
    const changed = row.cells.map(
      (text, column) => row.were !== undefined && row.were[column] !== text,
    );

    if (row.style) rectangle(group, { ...box, y, height }, row.style);
    changed.forEach((is, first) => {
      if (!is || changed[first - 1]) return;

      const last = spans[[...changed, false].indexOf(false, first) - 1];
      const { x } = spans[first];

      rectangle(
        group,
        { x: x + 2, y: y + 3, width: last.x + last.width - x - 4, height: height - 6 },
        'changed',
        3,
      );
    });
    row.cells.forEach((text, column) => {
      const { x, width } = spans[column];
      const style = changed[column]
        ? 'number strong'
        : row.faint || column === 0
          ? 'number faint'
          : 'number';

      label(group, [x + width / 2, y + height / 2], text, {
        size,
        style,
        anchor: 'middle',
        room: width - 5,
        shows: columns[column].name,
      });
    });
  });
  return places;
}

/**
 * @param {Box} box
 * @returns {Point}
 */
export function middleOf(box) {
  return [box.x + box.width / 2, box.y + box.height / 2];
}

/**
 * @param {Box} box
 * @param {'left' | 'right' | 'top' | 'bottom'} side
 * @returns {Point} the middle of that side
 */
export function edge(box, side) {
  const [x, y] = middleOf(box);

  if (side === 'left' || side === 'right') return [side === 'left' ? box.x : box.x + box.width, y];
  return [x, side === 'top' ? box.y : box.y + box.height];
}

/**
 * What is left of a panel below its name.
 * @param {Box} box
 */
export function inside(box) {
  return { x: box.x + 10, y: box.y + 38, width: box.width - 20, height: box.height - 48 };
}
