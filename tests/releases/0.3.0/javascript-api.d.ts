/** A recipe, as in `recipe.json`. What it leaves out takes its default. */
export type Recipe = { [key: string]: any };

export type Id = number | string;

/** A row of a table. A blank is `null`, and dates and times are text in ISO 8601. */
export type Row = { [column: string]: any };

export interface User extends Row {
  id: Id;
  community: Id;
  degree: number;
}

export interface Link extends Row {
  source: Id;
  target: Id;
  /** How alike its ends are, from 0 to 1. */
  weight: number;
  /** The weight that your own graph gave it. */
  input_weight?: number;
}

/** A file's bytes, or its text if that has a line break. In Node, any other string is a path. */
export type FileLike = Blob | Uint8Array | ArrayBuffer | string | URL;

/** Rows with the columns as their keys, or a file. */
export type TableLike = readonly object[] | FileLike;

/** A list of links, an object with `nodes` and `links` as D3 and graphology have it, or a file. */
export type GraphLike = readonly (readonly Id[])[] | TableLike | { nodes: readonly unknown[]; [key: string]: unknown };

export type Label = string | number | boolean | null | undefined;

/** A label for each user in turn, labels by id, pairs of id and label, or each community as a list of ids. */
export type Communities =
  | ArrayLike<Label>
  | ReadonlyMap<Id, Label | readonly Label[]>
  | { readonly [id: string]: Label | readonly Label[] }
  | readonly (readonly Id[] | ReadonlySet<Id>)[];

/** The result is not what was asked, or may not be what was meant. */
export interface Warning {
  /** Such as `target-not-met`. The code `assumption` tells what was dropped or guessed in an input. */
  code: string;
  /** The part of the recipe that it concerns, or empty. */
  field: string;
  message: string;
}

export interface Listeners {
  /** Hears what is going on, and the share that is done. */
  onProgress?: (activity: string, done: number) => void;
  /** Hears each warning, which is otherwise printed to the console. */
  onWarning?: (warning: Warning) => void;
}

export interface GenerateOptions extends Listeners {
  /** The same recipe and seed always give the same data. */
  seed?: number;
  /** The network's model, such as `lfr`, in place of the recipe's. */
  model?: string;
  /** How many users to make, or the table of your own graph's users. */
  users?: number | TableLike;
  /** Your own network. */
  graph?: GraphLike;
  /** How many communities to plant, or a table with those of your own graph. */
  communities?: number | TableLike;
  /** Rows of attribute, value and frequency, which add or replace attributes. */
  attributes?: TableLike;
  /** Values for any paths of the recipe, such as `{ "people.attributes.Age.homophily": 0.4 }`. */
  set?: { [path: string]: unknown };
  /** Any other is a setting of the network, such as `mixing` or `meanDegree`. */
  [setting: string]: unknown;
}

export interface ColumnOptions extends Listeners {
  /** Columns to learn even if they may identify people. */
  keep?: string | readonly string[];
  /** Columns to leave out. */
  drop?: string | readonly string[];
  /** Columns to learn as another kind than they seem to be, or to invent. */
  kind?: { [column: string]: "category" | "ordered" | "number" | "date" | "picks" | "name" | "email" | "handle" };
  /** The fewest people that a count in the recipe may be about. It is 5 by default. */
  minGroup?: number;
  /** Whether to generate the double and compare it with the real people. */
  compare?: boolean;
  /** Any other says how to read a file, such as `header` or `decimal`. */
  [setting: string]: unknown;
}

export interface LearnOptions extends ColumnOptions {
  /** A recipe whose people are replaced. Without one, there is a user for each row. */
  into?: string | Recipe;
}

export interface FitOptions extends ColumnOptions {
  /** The users' ids and attributes. */
  users?: TableLike;
  seed?: number;
  /** `growth` has a history, but matches less closely. */
  model?: "look-alike" | "growth";
  /** Keeps the exact degrees and community sizes, even those of a single user. */
  exact?: boolean;
}

export interface FileOptions {
  /** For `csv`. Semicolons and tabs are for Excel. */
  separator?: "comma" | "semicolon" | "tab";
  /** For `csv` with commas, so that Excel reads it as UTF-8. */
  byteOrderMark?: boolean;
  /** For `npz`: the column to predict. */
  label?: string;
}

/** Everything that a recipe made. A table is made when it is first asked for. */
export interface Dataset {
  readonly users: User[];
  readonly links: Link[];
  /** The names of its tables. */
  readonly tables: string[];
  /** What was asked, with every setting spelt out. */
  readonly recipe: Recipe;
  /** What was achieved, beside what was asked, as in `report.json`. */
  readonly report: { [key: string]: any };
  /** What was understood of the inputs. */
  readonly notes: string[];
  readonly warnings: Warning[];
  /** The rows of a table, such as `posts`. */
  table(name: string): Row[];
  /** The files that the command writes in a format, by their names. The default is `csv`. */
  files(format?: string, options?: FileOptions): Map<string, Uint8Array>;
}

/**
 * A recipe to edit, save or generate. The properties below say how it came about, and
 * `JSON.stringify` leaves them out. `fidelity` and `comparison` have figures of the real data.
 */
export interface LearntRecipe extends Recipe {
  /** What became of each column, and why. */
  readonly columns: { name: string; kind: string; is_kept: boolean; may_identify: boolean; reason: string }[];
  /** The invented people beside the real ones. */
  readonly fidelity: { [key: string]: any } | null;
  /** The real network's measures beside those of the look-alike. */
  readonly comparison: { name: string; real: number; synthetic: number; is_missed: boolean }[];
  /** What anyone who gets a look-alike's recipe learns from it. */
  readonly disclosures: string[];
  readonly notes: string[];
  readonly warnings: Warning[];
}

/** What `throng score` prints. */
export interface Score {
  /** Normalised mutual information, from 0 to 1. */
  nmi: number;
  [figure: string]: any;
}

export type ErrorCode =
  | "invalid-recipe"
  | "invalid-request"
  | "unknown-keyword"
  | "missing-file"
  | "unreadable-file"
  | "unexpected-network"
  | "unsuitable-data"
  | "question"
  | "cannot-write"
  | "crashed";

export class ThrongError extends Error {
  private constructor();
  /** Unlike the message, it stays the same between releases. */
  readonly code: ErrorCode;
  /** The option or the path in the recipe that it concerns, or empty. */
  readonly field: string;
  readonly file: string;
  readonly line: number | null;
  /** For a question, its likely answers. Repeat the call with an answer's `options` to choose it. */
  readonly answers: { description: string; options: { [option: string]: string }; outcome: string }[];
}

/**
 * Makes a data set from a preset's name, a recipe, or a recipe's file.
 *
 * @example
 * const data = await generate("town", { users: 50, seed: 7 });
 * data.users[0].Name;
 */
export function generate(recipe?: Recipe | FileLike, options?: GenerateOptions): Promise<Dataset>;

/**
 * A recipe whose people resemble the rows of a table. No count in it is under the least group, but
 * that is no formal guarantee of privacy.
 *
 * @example
 * const double = await generate(await learn(rows, { drop: ["Comments"] }));
 */
export function learn(table: TableLike, options?: LearnOptions): Promise<LearntRecipe>;

/**
 * The recipe of a look-alike of a real network and its people. It holds only totals, but that is no
 * formal guarantee of privacy.
 *
 * @example
 * const lookAlike = await generate(await fit(links, { users }));
 */
export function fit(graph: GraphLike, options?: FitOptions): Promise<LearntRecipe>;

/**
 * How well found communities agree with the true ones. Two sides that both have ids are matched by
 * them, and a list of labels is matched by position.
 *
 * @example
 * const { nmi } = await score(data, labelsById);
 */
export function score(
  truth: Dataset | Communities | FileLike,
  found: Communities | FileLike,
  options?: Listeners & { [setting: string]: unknown },
): Promise<Score>;
