// The types of the page's JavaScript. Those of the API are generated from openapi.yaml when the page is checked.

type Api = import('./openapi').components['schemas'];

/** What an element can hold. Nothing is shown for null, undefined and false. */
type Child = Node | string | number | false | null | undefined | Child[];

/** A name that starts with "on" takes a listener. */
type Attributes = {
  [name: string]: string | number | ((event: never) => unknown);
};

/** A table's column: its heading, its cell in a row, and its class. */
type Column<Row> = [string, (row: Row) => Child, string?];

/** What a page is shown in, until the signal says that the user has left it. */
type Visit = {main: HTMLElement; signal: AbortSignal; id?: string};

/** Takes a choice, and looks at the files again. */
type Settle = (choice: Api['Choice']) => unknown;

/** Settles one entry of the answers parameter. The label says it in a planner's words. */
type Answer = (subject: string, value: string, label: string) => unknown;

/** A start, with the day on which it was chosen, and the first day of the dates that it was chosen for. */
type RememberedStart = {value: string; chosenOn: string; firstDay?: string};

/** The choices that hold for any file with the same headers. */
type Memory = {parameters: string[][]; answers: Api['Choice'][]; start?: RememberedStart};

/** The parts of an OpenAPI document that the reference page shows. Any of them may be a $ref. */
type SpecPart = {
  $ref?: string;
  name?: string;
  in?: string;
  summary?: string;
  description?: string;
  required?: boolean | string[];
  type?: string;
  format?: string;
  enum?: string[];
  items?: SpecPart;
  oneOf?: SpecPart[];
  security?: Record<string, string[]>[];
  'x-roles'?: string[];
  /** The arguments with which curl sends a sample body. */
  'x-curl'?: string;
  schema?: SpecPart;
  properties?: Record<string, SpecPart>;
  content?: Record<string, SpecPart>;
  parameters?: SpecPart[];
  requestBody?: SpecPart;
  responses?: Record<string, SpecPart>;
};

type Spec = {
  info: {description: string};
  paths: Record<string, {parameters?: SpecPart[]} & Partial<Record<'get' | 'put' | 'post' | 'delete', SpecPart>>>;
  components: Record<string, Record<string, SpecPart>>;
};

/** An operation in a schedule. */
type Row = Api['ScheduledJob'];

/** A machine with its rows, in order. */
type Lane = {id: string; closed: Api['Interval'][]; home?: Api['Interval']; rows: Row[]};

/** A row's new place: a lane's index, and a position among that lane's other rows. */
type Move = {row: Row; lane: number; position: number};

/** What the chart sets apart. late has orders' ids, and the other sets those of rows. */
type Marks = {late: Set<string>; pinned: Set<string>; found?: Set<string>; selected?: Row; due?: number};

/** One frame of the chart. from and to are times, and the other numbers pixels. */
type Picture = Record<'from' | 'to' | 'width' | 'height' | 'left' | 'top', number> & {
  lanes: Lane[];
  marks: Marks;
  clock: ReturnType<typeof import('./web/clock.js').clockOf>;
  now?: number;
  drop?: {lane: number; time: number};
};

/** One thing that has happened since a plan was made. */
type Change = {text: string; job?: Api['Job']; machines?: Api['Machine'][]; calendar?: Api['Calendar']};
