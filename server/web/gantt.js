import {clockOf} from './clock.js';
import {el} from './dom.js';
import {firstWhere, lanesOf, orderOf} from './lanes.js';
import {axisHeight, laneHeight, paint} from './paint.js';

const mostLanes = 14;

/** A chart that zooms and pans, and tells of rows that are chosen or moved. */
export class Gantt {
  /** @type {Lane[]} */
  lanes = [];
  /** @type {Marks} */
  marks = {late: new Set(), pinned: new Set()};
  /** @type {Api['Schedule'] | undefined} */
  #schedule;
  /** @type {ReturnType<typeof clockOf> | undefined} */
  #clock;
  /** @type {{x: number, y: number, row?: Row, moved: boolean} | undefined} */
  #grip;
  /** @type {Picture['drop']} */
  #drop;
  #from = 0;
  #to = 1;
  #top = 0;
  #followsPlan = true;
  #frame = 0;

  /**
   * @param {string} id
   * @param {string} label
   * @param {{select?: (row?: Row) => void, move?: (move: Move) => void, view?: (from: number, to: number) => void}} on
   */
  constructor(id, label, on) {
    this.on = on;
    this.canvas = el('canvas', {
      id,
      class: 'gantt',
      tabindex: 0,
      role: 'application',
      'aria-label': label,
      onpointerdown: (/** @type {PointerEvent} */ event) => this.#press(event),
      onpointermove: (/** @type {PointerEvent} */ event) => this.#drag(event),
      onpointerup: () => this.#release(true),
      onpointercancel: () => this.#release(false),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#key(event),
      onwheel: (/** @type {WheelEvent} */ event) => this.#wheel(event),
    });
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  get #left() {
    return Math.min(130, this.canvas.clientWidth / 4);
  }

  /** @param {Api['Schedule']} schedule */
  show(schedule) {
    this.#schedule = schedule;
    this.#clock = clockOf(schedule);
    this.lanes = lanesOf(schedule);
    this.marks.late = new Set(schedule.jobs.filter(row => row.tardiness > 0).map(orderOf));
    this.canvas.style.height = `${axisHeight + laneHeight * Math.min(this.lanes.length, mostLanes)}px`;
    if (this.#followsPlan) this.fit();
    this.draw();
  }

  fit() {
    const now = this.#schedule?.now ?? 0;
    this.view(now, Math.max(this.#schedule?.totals.makespan ?? 0, now + 1e-3));
    this.#followsPlan = true;
  }

  /**
   * view keeps within the time for which closed periods are known.
   * @param {number} from
   * @param {number} to
   */
  view(from, to, tells = true) {
    const {now = 0, totals, jobs = []} = this.#schedule ?? {};
    const makespan = totals?.makespan ?? 1;
    const last = jobs.reduce(
      (end, row) => Math.max(end, Math.min(row.due ?? 0, 2 * makespan - now)),
      Math.max(makespan, now + 1e-3),
    );
    const length = Math.max(Math.min(to - from, last - now), (last - now) / 1e5);
    this.#from = tells ? Math.max(now, Math.min(from, last - length)) : from;
    this.#to = tells ? this.#from + length : to;
    this.#followsPlan = false;
    if (tells) this.on.view?.(this.#from, this.#to);
    this.draw();
  }

  /** @param {number} factor */
  zoom(factor, about = this.marks.selected?.start ?? (this.#from + this.#to) / 2) {
    this.view(about - (about - this.#from) * factor, about + (this.#to - about) * factor);
  }

  /**
   * reveal brings a row into view, wide enough to be seen.
   * @param {Row} row
   */
  reveal(row) {
    const length = Math.min(this.#to - this.#from, 60 * (row.end - row.start) || Infinity);
    if (row.end <= this.#from || row.start >= this.#to || length < this.#to - this.#from)
      this.view(row.start - length / 3, row.start + (2 * length) / 3);
    const y = this.#laneOf(row) * laneHeight;
    this.#top = Math.min(y, Math.max(this.#top, y - (mostLanes - 1) * laneHeight));
    this.draw();
  }

  draw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const {clientWidth: width, clientHeight: height} = this.canvas;
      const pen = this.canvas.getContext('2d');
      if (!pen || !this.#clock || width === 0) return;
      this.canvas.width = width * devicePixelRatio;
      this.canvas.height = height * devicePixelRatio;
      pen.scale(devicePixelRatio, devicePixelRatio);
      const {lanes, marks} = this;
      paint(pen, {
        lanes,
        marks,
        width,
        height,
        clock: this.#clock,
        now: this.#schedule?.now,
        from: this.#from,
        to: this.#to,
        left: this.#left,
        top: this.#top,
        drop: this.#drop,
      });
      this.canvas.dataset.view = `${this.#from} ${this.#to}`;
    });
  }

  /** @param {Row} row */
  #laneOf(row) {
    return this.lanes.findIndex(lane => lane.id === (row.machine ?? ''));
  }

  /** @param {MouseEvent} event */
  #pointAt({offsetX, offsetY}) {
    const lane = Math.floor((offsetY - axisHeight + this.#top) / laneHeight);
    const time =
      this.#from + ((offsetX - this.#left) * (this.#to - this.#from)) / (this.canvas.clientWidth - this.#left);
    return {lane: Math.max(0, Math.min(lane, this.lanes.length - 1)), time};
  }

  /** @param {MouseEvent} event */
  #rowAt(event) {
    const {lane, time} = this.#pointAt(event);
    const rows = this.lanes[lane]?.rows ?? [];
    const row = rows[firstWhere(rows, own => own.end >= time)];
    return event.offsetY > axisHeight && event.offsetX > this.#left && row?.start <= time ? row : undefined;
  }

  /** @param {PointerEvent} event */
  #press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.#grip = {x: event.offsetX, y: event.offsetY, row: this.#rowAt(event), moved: false};
  }

  /**
   * A mouse moves any bar. A finger moves only the chosen one, so that it can pan a full chart.
   * @param {PointerEvent} event
   */
  #drag(event) {
    const grip = this.#grip;
    if (!grip) {
      this.canvas.title = this.#rowAt(event)?.id ?? this.lanes[this.#pointAt(event).lane]?.id ?? '';
      return;
    }
    grip.moved ||= Math.hypot(event.offsetX - grip.x, event.offsetY - grip.y) > 4;
    if (!grip.moved) return;
    if (grip.row && this.on.move && (event.pointerType !== 'touch' || grip.row.id === this.marks.selected?.id)) {
      this.#drop = this.#pointAt(event);
      this.draw();
      return;
    }
    this.#pan(grip.x - event.offsetX, grip.y - event.offsetY);
    this.#grip = {x: event.offsetX, y: event.offsetY, moved: true};
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #pan(x, y) {
    const by = (x * (this.#to - this.#from)) / (this.canvas.clientWidth - this.#left);
    this.#top = Math.max(0, Math.min(this.#top + y, (this.lanes.length - mostLanes) * laneHeight));
    this.view(this.#from + by, this.#to + by);
  }

  /** @param {boolean} counts */
  #release(counts) {
    const grip = this.#grip,
      drop = this.#drop;
    this.#grip = this.#drop = undefined;
    if (counts && grip?.row && drop) this.#moveTo(grip.row, drop.lane, drop.time);
    if (counts && grip && !grip.moved) this.on.select?.(grip.row);
    this.draw();
  }

  /**
   * @param {Row} row
   * @param {number} lane
   * @param {number} time
   */
  #moveTo(row, lane, time) {
    const others = this.lanes[lane].rows.filter(other => other.id !== row.id);
    this.on.move?.({row, lane, position: firstWhere(others, other => (other.start + other.end) / 2 > time)});
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (event.ctrlKey) this.zoom(Math.exp(event.deltaY / 300), this.#pointAt(event).time);
    else if (isSideways) this.#pan(event.deltaX || event.deltaY, 0);
    else return;
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      '+': () => this.zoom(0.5),
      '=': () => this.zoom(0.5),
      '-': () => this.zoom(2),
      0: () => this.fit(),
      PageDown: () => this.#pan(this.canvas.clientWidth / 2, 0),
      PageUp: () => this.#pan(-this.canvas.clientWidth / 2, 0),
      Escape: () => this.on.select?.(),
      ArrowLeft: () => this.#step(-1, 0, event.shiftKey),
      ArrowRight: () => this.#step(1, 0, event.shiftKey),
      ArrowUp: () => this.#step(0, -1, event.shiftKey),
      ArrowDown: () => this.#step(0, 1, event.shiftKey),
    };
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  }

  /**
   * step chooses a neighbour, or carries the chosen row there.
   * @param {number} along
   * @param {number} across
   * @param {boolean} carries
   */
  #step(along, across, carries) {
    const row = this.marks.selected;
    if (!row) return this.on.select?.(this.lanes.find(lane => lane.rows.length > 0)?.rows[0]);
    let lane = this.#laneOf(row) + across;
    while (!carries && this.lanes[lane]?.rows.length === 0) lane += across;
    const rows = this.lanes[lane]?.rows;
    if (!rows) return;
    if (carries && across) return this.#moveTo(row, lane, row.start);
    const position = across
      ? Math.min(
          firstWhere(rows, other => other.end > row.start),
          rows.length - 1,
        )
      : row.position - 1 + along;
    if (!rows[position]) return;
    return carries ? this.on.move?.({row, lane, position}) : this.on.select?.(rows[position]);
  }
}
