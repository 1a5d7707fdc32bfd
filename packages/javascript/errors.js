/** @import { ErrorCode } from "./index.js" */

/** @typedef {{ description: string, keywords: Record<string, string>, outcome: string }} Answer */
/** @typedef {{ field?: string, file?: string, line?: number | null, keyword?: string, answers?: Answer[] }} Details */

/** @param {string} keyword */
const camelCase = (keyword) => keyword.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

export class ThrongError extends Error {
  name = "ThrongError";

  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {Details} details
   */
  constructor(code, message, { field = "", file = "", line = null, keyword = "", answers = [] } = {}) {
    const choices = answers.map(({ description, keywords, outcome }) => {
      const options = Object.entries(keywords).map(([key, value]) => [camelCase(key), value]);
      return { description, options: Object.fromEntries(options), outcome };
    });
    const advice = keyword && ` (${code === "question" ? "say" : "give it"} with the option ${camelCase(keyword)})`;
    const lines = choices.map(({ description, options, outcome }) => `\n  ${JSON.stringify(options)}  // ${description}${outcome && ": "}${outcome}`);
    super(message + advice + lines.join(""));
    this.code = code;
    this.field = field;
    this.file = file;
    this.line = line;
    this.answers = choices;
  }
}

/**
 * @param {string} option
 * @param {string} cause
 */
export const refusal = (option, cause) => new ThrongError("invalid-request", `${option}: ${cause}`, { field: option });

/**
 * What a value is, for a message.
 * @param {unknown} value
 */
export const described = (value) => (value !== null && typeof value === "object" ? `this ${value.constructor?.name ?? "object"}` : String(value).slice(0, 60));
