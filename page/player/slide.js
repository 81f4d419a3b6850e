// Saves the present step as an SVG file, with its sentence above the diagram.
import { HEIGHT, WIDTH } from './layout.js';
import { label, rectangle } from './shapes.js';

const LETTERS_IN_A_LINE = 110;

/**
 * @param {Element} diagram
 * @param {string} sentence
 * @param {string} name of the file
 */
export function saveSlide(diagram, sentence, name) {
  const picture = /** @type {Element} */ (diagram.cloneNode(false));
  const lines = sentence.match(new RegExp(`\\S.{0,${LETTERS_IN_A_LINE}}(?= |$)|\\S+`, 'g')) ?? [];
  const top = -24 - 30 * Math.max(lines.length, 2);
  const page = { x: -16, y: top, width: WIDTH + 32, height: HEIGHT + 16 - top };
  const style = document.createElementNS(diagram.namespaceURI, 'style');
  const link = document.createElement('a');

  picture.setAttribute('viewBox', Object.values(page).join(' '));
  style.textContent = document.getElementById('diagram-style')?.textContent ?? '';
  picture.append(style);
  rectangle(picture, page, 'paper', 0);
  lines.forEach((line, at) => label(picture, [0, top + 26 + 30 * at], line, { size: 22 }));
  picture.append(...diagram.cloneNode(true).childNodes);

  const text = new XMLSerializer().serializeToString(picture);

  link.href = `data:image/svg+xml,${encodeURIComponent(text)}`;
  link.download = name;
  link.click();
}
