// Where the parts of the diagram go. It is settled once, from the longest texts of the recording,
// so that nothing moves from one step to the next.
import { DIGIT_WIDTH, lettersAcross } from './shapes.js';

/**
 * @import { Machine, Recording, Step } from './recording.js'
 * @import { Box, Column } from './shapes.js'
 * @typedef {ReturnType<typeof layOut>} Layout
 * @typedef {{svg: Element, machine: Machine, layout: Layout, step: Step, before: Step,
 *   between: boolean}} View What differs between `before` and `step` is shown as changed.
 *   `between` is set if the step's reference is over, and the next has not begun.
 */

export const WIDTH = 1340;
export const HEIGHT = 560;

/**
 * A kernel's page numbers start with many f's, which say nothing.
 * @param {string} page
 */
export function shortPage(page) {
  return page.replace(/^0xf{5,}/, '0xf…f');
}

/**
 * @template T
 * @param {Step[]} steps
 * @param {(step: Step) => {rows: T[]}} partOf
 */
function everyRow(steps, partOf) {
  return [...new Set([...new Set(steps.map(partOf))].flatMap((part) => part.rows))];
}

/**
 * @param {string} name
 * @param {number} least letters
 * @param {(string | undefined)[]} texts
 * @returns {Column}
 */
function columnFor(name, least, texts, most = 14) {
  return {
    name,
    letters: Math.min(
      most,
      texts.reduce((longest, text) => Math.max(longest, text?.length ?? 0), least),
    ),
  };
}

/** @param {Recording} recording */
function tlbColumns({ steps }) {
  const entries = [
    ...everyRow(steps, (step) => step.tlb),
    ...everyRow(steps, (step) => step.l2Tlb),
  ];
  const asids = new Set(
    [...entries.map((entry) => entry.asid), ...steps.map((step) => step.context.asid)].filter(
      Boolean,
    ),
  );

  return [
    columnFor(
      'entry',
      3,
      entries.map((entry) => entry.key),
    ),
    ...(asids.size > 1 ? [columnFor('ASID', 3, [...asids])] : []),
    columnFor(
      'page',
      3,
      entries.map((entry) => shortPage(entry.page ?? '')),
    ),
    columnFor(
      'frame',
      4,
      entries.map((entry) => entry.frame),
    ),
    ...(entries.some((entry) => entry.size)
      ? [
          columnFor(
            'size',
            2,
            entries.map((entry) => entry.size),
          ),
        ]
      : []),
    { name: 'flags', letters: 4 },
    { name: 'D', letters: 1 },
  ];
}

/** @param {Recording} recording */
function frameColumns({ machine, steps }) {
  const frames = everyRow(steps, (step) => step.frames);
  const heading = steps.find((step) => step.frames.heading)?.frames.heading;
  const owners = frames.map(
    (frame) => `${frame.process ?? ''}${frame.sharers ? `+${frame.sharers}` : ''}`,
  );

  return [
    columnFor(
      'frame',
      4,
      frames.map((frame) => frame.key),
    ),
    ...(machine.severalProcesses ? [columnFor('process', 6, owners, 10)] : []),
    columnFor(
      'page',
      5,
      frames.map((frame) => shortPage(frame.page ?? '')),
    ),
    { name: 'A', letters: 1 },
    { name: 'D', letters: 1 },
    ...(heading
      ? [
          columnFor(
            heading,
            6,
            frames.map((frame) => frame.note),
            10,
          ),
        ]
      : []),
  ];
}

/**
 * @param {Column[]} columns
 * @param {number} least
 * @param {number} most
 */
function widthFor(columns, least, most) {
  return Math.max(least, Math.min(most, 20 + lettersAcross(columns) * 15 * DIGIT_WIDTH));
}

/** @param {Recording} recording */
export function layOut(recording) {
  const columns = { tlb: tlbColumns(recording), frames: frameColumns(recording) };
  const [gap, lane, top, diskHeight] = [26, 44, 128, 112];
  const left = widthFor(columns.tlb, 260, 340);
  const right = 90 + widthFor(columns.frames, 260, 320);
  const middle = { x: left + gap, width: WIDTH - left - gap - lane - right };
  const wide = { x: 1, width: middle.x + middle.width - 1 };
  const centre = recording.machine.mode === 'base-limit' ? wide : middle;
  const band = { y: 1, height: 100 };
  const below = { y: top, height: HEIGHT - top - 1 };

  return {
    columns,
    clock:
      recording.machine.frames <= 8 &&
      !recording.machine.severalProcesses &&
      recording.steps[0].frames.hand !== undefined &&
      everyRow(recording.steps, (step) => step.frames).every(
        (frame) => (frame.page ?? '').length <= 4,
      ),
    processor: { x: 1, width: left - 1, ...band },
    virtual: { ...middle, ...band },
    physical: { x: WIDTH - right, width: right - 1, ...band },
    tlb: { x: 1, width: left - 1, ...below },
    tables: { ...centre, y: top, height: below.height - diskHeight - 12 },
    disk: { ...centre, y: HEIGHT - 1 - diskHeight, height: diskHeight },
    memory: { x: WIDTH - right, width: right - 1, ...below },
    // Wires run in the gaps: across, above the panels, and down either side of the tables.
    lanes: { across: top - 10, left: left + gap / 2, right: WIDTH - right - lane / 2 },
  };
}
