// The controls: which step is shown, and the ways to move to another.
import { drawDiagram } from './diagram.js';
import { HEIGHT, WIDTH, layOut } from './layout.js';
import { findStops, readRecording, stepsByReference } from './recording.js';
import { add } from './shapes.js';
import { saveSlide } from './slide.js';

/** @import { Recording } from './recording.js' */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * --explain prints the same words, in plainer type.
 * @param {string} text
 */
function asSentence(text) {
  const opened = text.replace(/^[a-z]+(?=[ :])/, (word) => word[0].toUpperCase() + word.slice(1));

  return `${opened.replace(/(\d) x (\d)/, '$1 × $2')}.`;
}

/**
 * @param {string} number
 * @param {string} one
 */
function counted(number, one, many = `${one}s`) {
  return `${number} ${number === '1' ? one : many}`;
}

class Player {
  /** @param {Recording} recording */
  constructor(recording) {
    this.machine = recording.machine;
    this.steps = recording.steps;
    this.layout = layOut(recording);
    this.references = stepsByReference(this.steps);
    this.stops = findStops(this.steps, this.references);
    this.position = 0;
    this.timer = 0;
  }

  /**
   * @param {number} position
   * @param {number} since the step that changes are counted from
   */
  show(position, since = position - 1) {
    const { machine, layout } = this;
    const step = this.steps[position];
    const { totals } = step;
    const misses = machine.tlbs[0].size ? [counted(totals.misses, 'TLB miss', 'TLB misses')] : [];
    const faults = machine.mode === 'base-limit' ? [] : [counted(totals.faults, 'fault')];

    this.position = position;
    drawDiagram({
      svg: byId('diagram'),
      machine,
      layout,
      step,
      before: this.steps[Math.max(since, 0)],
      between: !this.stepsAround(position).includes(position),
    });
    byId('sentence').textContent = asSentence(step.text);
    byId('sentence').classList.toggle('long', step.text.length > 170);
    byId('cycle').textContent = step.cycle;
    byId('takes').textContent = step.cycles === '0' ? '' : `takes ${counted(step.cycles, 'cycle')}`;
    byId('eat').textContent = totals.references === '0' ? '–' : totals.eat;
    byId('eat-aside').textContent =
      totals.withoutDisk === totals.eat ? '' : `${totals.withoutDisk} without disk`;
    byId('totals').textContent = [
      counted(totals.references, 'reference'),
      ...misses,
      ...faults,
    ].join(', ');
    byId('scrub').value = String(position);
    byId('go-to').value = step.reference.number;
    for (const unit of Object.keys(this.stops)) {
      byId(`back-${unit}`).ariaDisabled = String(this.stopFrom(unit, -1) === undefined);
      byId(`next-${unit}`).ariaDisabled = String(this.stopFrom(unit, 1) === undefined);
    }
  }

  /**
   * @param {string} unit
   * @param {number} direction
   */
  stopFrom(unit, direction) {
    const stops = this.stops[unit];

    return direction > 0
      ? stops.find((at) => at > this.position)
      : stops.findLast((at) => at < this.position);
  }

  /**
   * A move by a whole reference shows all that the reference changed.
   * @param {string} unit
   * @param {number} direction
   */
  move(unit, direction) {
    const position = this.stopFrom(unit, direction);

    if (position === undefined) return;
    this.jump(position, unit === 'reference' ? this.stepsAround(position)[0] : position - 1);
  }

  /**
   * @param {number} position
   * @param {number} [since]
   */
  jump(position, since) {
    this.show(position, since);
    this.pause();
  }

  /** @param {number} position */
  stepsAround(position) {
    return this.references.get(this.steps[position].reference.number) ?? [position];
  }

  /** Of the present step, as it stands after # in a URL. */
  address() {
    const count = this.position - this.stepsAround(this.position)[0];

    return `ref=${this.steps[this.position].reference.number}${count ? `&step=${count + 1}` : ''}`;
  }

  /** The URL follows, so that it can be copied as a link to this step. */
  pause() {
    clearTimeout(this.timer);
    byId('play').textContent = 'Play';
    // Browsers refuse more than a few changes of address in a second.
    this.timer = setTimeout(() => history.replaceState(null, '', `#${this.address()}`), 300);
  }

  play() {
    clearTimeout(this.timer);
    byId('play').textContent = 'Pause';
    this.show((this.position + 1) % this.steps.length);
    if (this.position === this.steps.length - 1) this.pause();
    else this.timer = setTimeout(() => this.play(), Number(byId('speed').value));
  }

  toggle() {
    if (byId('play').textContent === 'Play') this.play();
    else this.pause();
  }

  /**
   * A reference that was not recorded gives the nearest that was.
   * @param {string} number
   * @param {string | null} step counted from 1, or "end"
   */
  open(number, step = null) {
    const all = [...this.references.keys()].sort((a, b) => Number(a) - Number(b));
    const own = this.references.get(
      all.find((each) => Number(each) >= Number(number)) ??
        all[Number(number) ? all.length - 1 : 0],
    ) ?? [0];
    const count = Math.max(Math.floor(Number(step)) || 1, 1);

    if (step === 'end') this.show(own[own.length - 1], own[0]);
    else this.show(Math.min(own[0] + count, this.steps.length) - 1);
  }

  openAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    const number = address.get('ref');

    clearTimeout(this.timer);
    byId('play').textContent = 'Play';
    if (number) this.open(number, address.get('step'));
    else this.show(0);
  }
}

/**
 * Behind the scrubber: the EAT as a line, short marks for TLB misses and long ones for faults.
 * @param {Player} player
 */
function drawTrack({ steps, stops }) {
  const track = byId('track');
  const highest = steps.reduce((most, step) => Math.max(most, step.totals.ns), 1);
  const line = stops.reference.map((at) => `${at},${9.5 - (9 * steps[at].totals.ns) / highest}`);

  track.setAttribute('viewBox', `0 0 ${Math.max(steps.length - 1, 1)} 10`);
  add(track, 'path', { class: 'misses', d: stops.miss.map((at) => `M${at},10v-2`).join('') });
  add(track, 'path', { class: 'faults', d: stops.fault.map((at) => `M${at},10v-4.5`).join('') });
  add(track, 'path', { class: 'eat', d: `M${line.join('L')}` });
}

/**
 * @param {Player} player
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionOf(player, { key, shiftKey, target }) {
  const [unit, direction] = [shiftKey ? 'reference' : 'step', shiftKey ? -1 : 1];
  const presenting = document.fullscreenElement !== null;

  switch (key.toLowerCase()) {
    case 'arrowright':
      return () => player.move(unit, 1);
    case 'arrowleft':
      return () => player.move(unit, -1);
    // A presenter's clicker sends these two.
    case 'pagedown':
      return presenting ? () => player.move('step', 1) : undefined;
    case 'pageup':
      return presenting ? () => player.move('step', -1) : undefined;
    case 'm':
      return () => player.move('miss', direction);
    case 'f':
      return () => player.move('fault', direction);
    case 'home':
      return () => player.jump(0);
    case 'end':
      return () => player.jump(player.steps.length - 1);
    case ' ':
      return target instanceof HTMLButtonElement && target.matches(':focus-visible')
        ? undefined
        : () => player.toggle();
    default:
      return undefined;
  }
}

/**
 * Keys are left alone in a field that uses them, and once the player has scrolled away.
 * @param {Player} player
 * @param {KeyboardEvent} event
 */
function onKey(player, event) {
  const typing = event.target === byId('go-to') || event.target === byId('speed');
  const inView = byId('player').getBoundingClientRect().bottom > innerHeight / 3;
  const action =
    inView &&
    !typing &&
    !event.ctrlKey &&
    !event.metaKey &&
    !event.altKey &&
    actionOf(player, event);

  if (!action) return;
  event.preventDefault();
  action();
}

/** @param {Player} player */
function connectControls(player) {
  const [scrub, goTo] = [byId('scrub'), byId('go-to')];

  for (const unit of Object.keys(player.stops)) {
    byId(`back-${unit}`).addEventListener('click', () => player.move(unit, -1));
    byId(`next-${unit}`).addEventListener('click', () => player.move(unit, 1));
  }
  // After a click the keys belong to the player again, not to the button.
  for (const button of byId('player').querySelectorAll('button')) {
    button.addEventListener('mousedown', (event) => event.preventDefault());
  }
  scrub.max = String(player.steps.length - 1);
  scrub.addEventListener('input', () => player.jump(Number(scrub.value)));
  goTo.addEventListener('change', () => {
    player.open(goTo.value);
    player.pause();
  });
  goTo.addEventListener('keyup', (event) => event.key === 'Enter' && goTo.blur());
  byId('play').addEventListener('click', () => player.toggle());
  byId('save').addEventListener('click', () => {
    const name = `mmulab-${player.address().replace(/[=&]/g, '-')}.svg`;

    saveSlide(byId('diagram'), byId('sentence').textContent ?? '', name);
  });
  byId('full-screen').hidden = !document.fullscreenEnabled;
  byId('full-screen').addEventListener('click', () =>
    document.fullscreenElement ? document.exitFullscreen() : byId('player').requestFullscreen(),
  );
  addEventListener('keydown', (event) => onKey(player, event));
  addEventListener('hashchange', () => player.openAddress());
}

addEventListener('DOMContentLoaded', () => {
  const player = new Player(readRecording(byId('recording').textContent ?? ''));

  byId('diagram').setAttribute('viewBox', `0 0 ${WIDTH} ${HEIGHT}`);
  drawTrack(player);
  connectControls(player);
  player.openAddress();
});
