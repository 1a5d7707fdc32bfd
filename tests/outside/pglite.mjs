// Loads a dump into PostgreSQL, and prints the rows of each query as JSON.
// Usage: pglite.mjs DUMP QUERY...
import { readFileSync } from "node:fs";

import { PGlite, types } from "@electric-sql/pglite";

const [dump, ...queries] = process.argv.slice(2);
const asText = (text) => text;
const database = new PGlite({ parsers: { [types.DATE]: asText, [types.TIMESTAMP]: asText } });
await database.exec(readFileSync(dump, "utf8"));
const answers = [];
for (const query of queries) {
  answers.push(await database.query(query, [], { rowMode: "array" }).then(({ rows }) => rows, ({ message }) => message));
}
await database.close();
console.log(JSON.stringify(answers));
