// The top of the diagram: the reference, and its two addresses split into fields.
import { shortPage } from './layout.js';
import { add, edge, label, middleOf, rectangle, remark, wire } from './shapes.js';

/**
 * @import { View } from './layout.js'
 * @import { Field, Result } from './recording.js'
 * @import { Box } from './shapes.js'
 */

/** @type {Record<string, string>} */
const FAULTS = {
  none: 'no fault',
  minor: 'minor fault',
  major: 'major fault',
  invalid: 'invalid access',
};

/**
 * @param {View} view
 * @param {Result} result
 */
function outcomeOf({ machine, step }, result) {
  const lookup =
    machine.tlbs[0].size && step.reference.page ? [result.hit ? 'TLB hit' : 'TLB miss'] : [];
  const guestFault = result.fault === 'minor' ? 'page fault' : 'access fault';
  const unfinished = !result.completed && result.fault !== 'invalid' && !machine.guest;

  if (machine.guest && result.fault !== 'none') return [...lookup, guestFault].join(', ');
  return [...lookup, unfinished ? 'unfinished' : FAULTS[result.fault]].join(', ');
}

/**
 * Whether it is the hardware's turn or the software's.
 * @param {View} view
 */
function standing({ step }) {
  if (step.kind === 'pause') return '';
  if (step.kind === 'disk') return 'Waiting for the disk';
  return ['address', 'lookup', 'fill', 'data', 'trap'].includes(step.kind) ||
    (step.kind.endsWith('PTE') && !step.marks.trapped)
    ? 'Hardware: the MMU'
    : 'Software: the OS';
}

/** @param {View} view */
export function drawProcessor(view) {
  const { svg, machine, layout, step, between } = view;
  const { reference, result } = step;
  const box = layout.processor;
  const [x, room] = [box.x + 12, box.width - 24];
  const who = machine.guest
    ? ` in ${reference.process} mode`
    : machine.severalProcesses
      ? ` by ${reference.process}`
      : '';

  rectangle(svg, box, 'dark', 10);
  label(svg, [x, 22], `${between ? 'After reference' : 'Reference'} ${reference.number}`, {
    size: 22,
    style: 'strong inverse',
    room,
    shows: 'reference',
  });
  if (!between)
    label(svg, [x, 46], reference.op + who, { size: 17, style: 'inverse', room, shows: 'op' });
  wire(
    svg,
    [
      [box.x + box.width, 64],
      [layout.virtual.x, 64],
    ],
    step.kind === 'address' ? 'live' : '',
  );
  if (!result) {
    label(svg, [x, 80], standing(view), { size: 16, style: 'inverse', room });
    return;
  }

  const victim = result.victim ? `, victim ${shortPage(result.victim)}` : '';

  label(svg, [x, 68], outcomeOf(view, result), { style: 'strong inverse', room, shows: 'outcome' });
  label(svg, [x, 87], `${result.cycles} ${result.cycles === '1' ? 'cycle' : 'cycles'}${victim}`, {
    size: 15,
    style: 'inverse',
    room,
    shows: 'cost',
  });
}

/**
 * @param {Element} parent
 * @param {Box} box
 * @param {string} name
 * @param {string} address
 */
function drawTitle(parent, box, name, address) {
  const width = label(parent, [box.x, 13], name, { size: 18, style: 'strong' }) + 10;

  return (
    width +
    label(parent, [box.x + width, 13], address, {
      size: 18,
      style: 'number strong blue',
      room: box.width - width,
      shows: 'address',
    })
  );
}

/**
 * Each field has its name, its value and its bits. Wider ones get more room.
 * @param {Element} parent
 * @param {Box} box
 * @param {Field[]} fields
 * @param {(at: number) => boolean} inUse
 * @returns {Box[]}
 */
function drawFields(parent, box, fields, inUse) {
  const weights = fields.map((field) => Math.max(field.bits.length, 8) + 2);
  const unit = box.width / weights.reduce((sum, weight) => sum + weight);
  const boxes = weights.map((weight, at) => ({
    x: box.x + unit * weights.slice(0, at).reduce((sum, each) => sum + each, 0),
    width: unit * weight,
    y: 29,
    height: 70,
  }));

  boxes.forEach((place, at) =>
    rectangle(parent, place, fields[at].name.startsWith('offset') ? 'offset' : ''),
  );
  boxes.forEach((place, at) => {
    const { name, value, bits } = fields[at];
    const [x] = middleOf(place);
    const room = place.width - 8;

    if (inUse(at)) rectangle(parent, place, 'in-use');
    label(parent, [x, 42], name, { size: 14, style: 'faint', anchor: 'middle', room });
    label(parent, [x, 64], value, {
      size: 22,
      style: 'number strong',
      anchor: 'middle',
      room,
      shows: name,
    });
    label(parent, [x, 86], bits, { size: 15, style: 'number faint', anchor: 'middle', room });
  });
  return boxes;
}

/**
 * An address that has no fields.
 * @param {Element} parent
 * @param {Box} box
 * @param {string} address
 */
function drawWhole(parent, box, address) {
  const place = { ...box, y: 29, height: 70 };

  rectangle(parent, place);
  label(parent, middleOf(place), address, {
    size: 28,
    style: 'number strong',
    anchor: 'middle',
    room: box.width - 8,
  });
  return [place];
}

/**
 * Once a superpage has answered, the indexes below its level turn out to be part of the offset.
 * @param {View['step']} step
 */
function fieldsOf({ reference, physical, path, marks, tlb }) {
  const end = path.rows[path.rows.length - 1];
  const size = marks.walked
    ? end?.rows.find((pte) => pte.key === end.index)?.size
    : tlb.rows.find((entry) => Number(entry.key) === marks.entries[0])?.size;

  return reference.rows.map((field, at) =>
    physical && size && at >= path.rows.length && field.name !== 'offset'
      ? { ...field, name: `offset in ${size}` }
      : field,
  );
}

/**
 * @param {View} view
 * @returns {Box[]} its fields
 */
export function drawVirtualAddress({ svg, layout, step, between }) {
  const { reference, marks, kind } = step;
  const box = layout.virtual;
  const group = add(svg, 'g', { 'data-panel': 'Virtual address', class: between ? 'past' : '' });
  const offset = reference.rows.length - 1;
  const titleWidth = drawTitle(group, box, 'Virtual address', reference.va);

  if (!reference.page) return drawWhole(group, box, reference.va);
  label(group, [box.x + box.width, 13], `page ${shortPage(reference.page)}`, {
    size: 18,
    style: 'number',
    anchor: 'end',
    room: box.width - titleWidth - 16,
    shows: 'page number',
  });
  return drawFields(group, box, fieldsOf(step), (at) =>
    kind === 'lookup' ? at < offset : kind.endsWith('PTE') && at === marks.table,
  );
}

/**
 * @param {View} view
 * @returns {Box[]} its fields, or none while it is not known
 */
export function drawPhysicalAddress({ svg, layout, step, between }) {
  const { physical } = step;
  const box = layout.physical;
  const group = add(svg, 'g', { 'data-panel': 'Physical address', class: between ? 'past' : '' });

  drawTitle(group, box, 'Physical address', physical?.pa ?? '');
  if (physical?.rows.length) return drawFields(group, box, physical.rows, (at) => at === 0);
  if (physical) return drawWhole(group, box, physical.pa);

  const place = { ...box, y: 29, height: 70 };

  rectangle(group, place, 'ghost');
  if (!between)
    remark(group, place, [step.marks.trapped ? 'none: the MMU trapped' : 'not known yet']);
  return [];
}

/**
 * The offset passes through untranslated.
 * @param {View} view
 * @param {Box[]} virtual
 * @param {Box[]} physical
 */
export function wireOffset({ svg, layout }, virtual, physical) {
  if (physical.length < 2) return;

  const [from, to] = [edge(virtual[virtual.length - 1], 'bottom'), edge(physical[1], 'bottom')];
  const y = layout.lanes.across - 7;

  wire(svg, [from, [from[0], y], [to[0], y], to], 'copy');
}
